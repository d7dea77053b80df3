import java.io.*;
import java.util.*;

/** Calls the library. What it prints is compared with a real JVM's output. */
public class Library {
    static void show(Object... values) {
        for (Object value : values) System.out.print(value + "|");
        System.out.println();
    }

    static void strings(String text) {
        show(text.length(), text.isEmpty(), text.charAt(2), text.substring(3), text.substring(1, 4), text.hashCode());
        show(text.indexOf('l'), text.indexOf("lo", 2), text.indexOf("z"), text.contains("ell"), text.startsWith(" H"), text.endsWith("x"));
        show(text.compareTo(" Hf"), text.compareTo(" H"), text.equalsIgnoreCase(text.toUpperCase()), text.toLowerCase(), text.trim());
        show(text.concat("!"), "ab".repeat(2), text.replace('l', 'L'), text.replace("l", ""), new String(text.toCharArray()).equals(text));
        show(new String(text) == text, new String(text).intern() == text, String.valueOf(2.5f), String.valueOf('c'));
        for (String separator : new String[] {" ", "\\s+", ",", "\\."}) show((Object[]) text.split(separator));
        StringBuilder builder = new StringBuilder("ab").append(1).append(2L).append(true).append(text.toCharArray()).insert(1, 'x');
        builder.setCharAt(0, 'A');
        builder.deleteCharAt(2).setLength(7);
        show(builder.toString(), builder.reverse().toString(), builder.length(), new StringBuffer().append(0.5).append(builder));
        StringTokenizer words = new StringTokenizer(text, ", ");
        show(words.countTokens(), words.nextToken(), words.hasMoreTokens());
    }

    static void numbers() {
        show(Integer.parseInt("-12"), Integer.parseInt("ff", 16), Long.parseLong("+9000000000"), Double.parseDouble(" 1e3d"), Float.parseFloat(".5"));
        show(Boolean.parseBoolean("True"), Integer.valueOf("7").doubleValue(), Double.valueOf(2.9).intValue(), Integer.toString(5), Long.toHexString(-1));
        show(Integer.valueOf(127) == Integer.valueOf(127), Integer.valueOf(128) == Integer.valueOf(128), Integer.valueOf(128).equals(128), Long.valueOf(1).equals(1));
        show(Integer.toBinaryString(-5), Integer.compare(1, 2), Double.compare(0.0, -0.0), Character.valueOf('d').compareTo('a'), Long.valueOf(-3).hashCode());
        show(Character.isDigit('7'), Character.isLetter('_'), Character.isWhitespace('\t'), Character.toUpperCase('q'), Double.isNaN(0.0));
        for (String text : new String[] {"", "1 ", "2147483648", "inf"}) {
            try {
                show(Integer.parseInt(text));
            } catch (NumberFormatException e) {
                show(e.getMessage());
            }
        }
        show(Math.abs(-3), Math.abs(-0.0), Math.abs(Integer.MIN_VALUE), Math.min(0.0, -0.0), Math.max(1f, Float.NaN), Math.max(1L, 2L));
        show(Math.floorDiv(-7, 2), Math.floorMod(-7, 2), Math.round(-2.5), Math.round(2.5f), Math.floor(-0.5), Math.ceil(-0.5));
        show(Math.sqrt(2), Math.pow(2, 10), Math.pow(1, Double.NaN), Math.exp(0), Math.log(1), Math.log10(1000), Math.sin(0), Math.cos(0), Math.tan(0), Math.atan(0));
        System.out.printf("%5d|%-4s|%05d|%.2f|%f|%.0f|%x|%c|%b|%%%n", 42, "ab", -7, 1.005, 0.1f, 9.5, 255, 'z', true);
        show(String.format("%.1s %8.3f", "long", -99.9996));
    }

    static void lists() {
        List<Object> list = new ArrayList<>();
        list.add("b");
        list.add(0, 1);
        list.add(null);
        show(list.toString(), list.size(), list.contains("b"), list.contains(2), list.set(1, 'c'), list.remove(0), list.get(0));
        for (Object element : list) show(element);
        int[] numbers = {1, 2, 3, 4};
        System.arraycopy(numbers, 0, numbers, 1, 3);
        show(numbers[1], numbers[3]);
    }

    public static void main(String[] arguments) throws IOException {
        strings(" Hello,  wörld. ");
        numbers();
        lists();
        Scanner input = new Scanner(System.in);
        show(input.hasNextInt(), input.nextInt(), input.hasNextInt());
        try {
            input.nextLong();
        } catch (InputMismatchException e) {
            show(input.nextLine(), input.hasNextDouble(), input.nextLine(), input.nextDouble(), input.nextBoolean());
        }
        show(input.next(), input.nextLine(), input.hasNextLine(), input.nextLine(), input.hasNext(), new Scanner("4 5").nextInt());
        BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
        show(reader.readLine(), reader.read(), System.in.read());

        BufferedWriter buffer = new BufferedWriter(new OutputStreamWriter(System.out));
        PrintWriter writer = new PrintWriter(buffer);
        writer.println("held back");
        buffer.write('x');
        buffer.newLine();
        System.out.println("first");
        writer.flush();
        new PrintWriter(System.out, true).println(1.5);
        new PrintWriter(System.out).println("never flushed");
    }
}
