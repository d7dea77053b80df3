/** Uses each kind of instruction. What it prints is compared with a real JVM's output. */
public class Language {
    interface Named {
        default String name() { return "something"; }
    }

    interface Shape extends Named {
        double area();
        default String name() { return "a shape"; }
    }

    static abstract class Base implements Named, Shape {
        static int made;
        static { System.out.println("Base is initialised"); }
        final long number = ++made;
        byte small;
        public String toString() { return name() + " " + number + " of " + area(); }
    }

    static class Square extends Base {
        static final String KIND = describe();
        private final float side;
        Square(float side) { this.side = side; }
        static String describe() { System.out.println("Square is initialised"); return "a square"; }
        public double area() { return side * side; }
        public String name() { return KIND + ", not just " + super.name(); }
    }

    static class Refusal extends Exception {
        final int code;
        Refusal(int code) { super("refused"); this.code = code; }
    }

    enum Colour { RED, GREEN }

    record Pair(int left, long right) {}

    class Inner {
        int peek() { return secret(); }
    }

    static final long LARGE = 1L << 40;
    static int[] table = {3, 1, 2};

    private int secret() { return 7; }

    static int deep(int depth) throws Refusal {
        try {
            if (depth == 0) throw new Refusal(42);
            return deep(depth - 1);
        } finally {
            System.out.println("leaving " + depth);
        }
    }

    static void attempt(int which) {
        Object text = "text";
        Object[] strings = new String[1];
        int[] none = null;
        try {
            switch (which) {
                case 0: System.out.println(1 / which); break;
                case 1: System.out.println(table[-which]); break;
                case 2: System.out.println(new int[-which].length); break;
                case 3: strings[0] = which; break;
                case 4: System.out.println(none.length); break;
                case 5: System.out.println((Base) text); break;
                default: System.out.println(LARGE % (which - 6));
            }
        } catch (NullPointerException | ClassCastException e) {
            System.out.println(e.getClass().getSimpleName());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    public static void main(String[] arguments) {
        System.out.println("begun");
        Shape[] shapes = {new Square(1.5f), new Base() { public double area() { return 1e10; } }};
        for (Shape shape : shapes) {
            System.out.println(shape);
            System.out.println("is " + shape + (shape instanceof Square) + 'c' + 1.0f + "\u0001" + null);
        }
        Base first = (Base) shapes[0];
        first.small += 200;
        System.out.println(first.small + " " + Base.made + " " + new Pair(1, LARGE).right());
        System.out.println(new Language().new Inner().peek());
        try {
            deep(2);
        } catch (Refusal e) {
            System.out.println(e + " " + e.code);
        }
        for (int which = 0; which < 7; which++) attempt(which);

        long[][] grid = new long[2][3];
        grid[1][2] += LARGE;
        char[] letters = {'a', 'é'};
        short[] shorts = {(short) (70000 + arguments.length)};
        boolean[] truths = new boolean[1];
        truths[0] ^= true;
        int[] copy = table.clone();
        copy[0]++;
        System.out.println(grid[1][2]++ + " " + grid[0].length + letters[1] + shorts[0] + truths[0] + copy[0] + table[0]);
        for (Colour colour : Colour.values()) {
            switch (colour) {
                case RED: System.out.println(colour + " " + colour.ordinal()); break;
                default: System.out.println(colour.name());
            }
        }
        for (String word : new String[] {"one", "two", "many"}) {
            switch (word) {
                case "one": System.out.println(1); break;
                case "two": System.out.println(2); break;
                default: System.out.println(word == "many");
            }
        }
        for (double real : new double[] {0.0, -0.0, 1 / 3.0, 1e7, 1e-4, -2.5e18, Double.NaN, 1e300}) {
            System.out.println(real + " " + (int) real + " " + (long) real + " " + (real < 1) + " " + real % 2);
        }
        for (float real : new float[] {0.1f, 100f, 1.25e-5f, 1.5e7f, Float.MAX_VALUE}) System.out.println(real / 3 + " " + -real);
    }
}
