//! The persistent list that holds the rounds of a repetition, or the text of a complement.

use std::rc::Rc;

/// Something that stands for a number of characters.
pub(crate) trait Length {
    fn length(&self) -> usize;
}

impl Length for char {
    fn length(&self) -> usize {
        1
    }
}

/// A list that grows at the front and shares its tail.
#[derive(Clone, Debug)]
pub(crate) struct List<T> {
    first: Option<Rc<(T, List<T>)>>,
    count: u32,
    length: u32,
}

impl<T: Length + Clone> List<T> {
    pub fn new() -> List<T> {
        List::unseen(0, 0)
    }

    /// Stands for `count` items of `length` characters in all, which nobody has asked to see.
    pub fn unseen(count: usize, length: usize) -> List<T> {
        List { first: None, count: count as u32, length: length as u32 }
    }

    pub fn repeated(item: &T, count: usize) -> List<T> {
        let mut list = List::new();
        for _ in 0..count {
            list = list.with_first(item.clone());
        }
        list
    }

    pub fn with_first(&self, item: T) -> List<T> {
        let length = self.length + item.length() as u32;
        List { first: Some(Rc::new((item, self.clone()))), count: self.count + 1, length }
    }

    /// The number of items, unseen ones included.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// The number of characters that all items stand for.
    pub(super) fn length(&self) -> usize {
        self.length as usize
    }
}

impl<T> List<T> {
    /// Is it that very list, and not just an equal one? An empty list is no other.
    pub fn is(&self, other: &List<T>) -> bool {
        matches!((&self.first, &other.first), (Some(a), Some(b)) if Rc::ptr_eq(a, b))
    }

    /// The first item and the rest.
    pub fn split(&self) -> Option<(&T, &List<T>)> {
        self.first.as_deref().map(|(first, rest)| (first, rest))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &List<T>) -> bool {
        self.count == other.count && (self.is(other) || self.iter().eq(other.iter()))
    }
}

impl<T> Drop for List<T> {
    /// A loop, because a list is as long as the input.
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.first.take().and_then(Rc::into_inner) {
            self.first = rest.first.take();
        }
    }
}
