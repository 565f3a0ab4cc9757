//! Trees whose edges are labelled with identifiers, all in one hash table.
//!
//! Labels come from statements, which are trusted, so a fast hash will do: a caller who chooses the
//! resource can look up any label, but cannot add one.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::resource::Content;

/// The label of the edge that leads to a node.
#[derive(Clone, Debug)]
enum Label {
    Root,
    Any,
    Integer(u64),
    Bytes(Box<[u8]>),
}

#[derive(Clone, Debug)]
struct Node<T> {
    label: Label,
    parent: usize,
    any: Option<usize>,
    /// Whether the table has an edge from here. It saves the leaves a look-up.
    has_edges: bool,
    value: T,
}

/// Nodes are named by their index.
#[derive(Clone, Debug)]
pub(super) struct Forest<T> {
    nodes: Vec<Node<T>>,
    /// The hash of each edge but those of `Any`, and the node that it leads to. That is 0 in a free
    /// slot, since node 0 is a root. At most a quarter are taken.
    edges: Vec<(u32, usize)>,
}

impl<T> Default for Forest<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), edges: Vec::new() }
    }
}

#[inline]
fn hash(parent: usize, label: Content<'_>) -> u32 {
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    let seed = (parent as u64).wrapping_mul(0xff51_afd7_ed55_8ccd);
    (match label {
        Content::Any => seed,
        Content::Integer(number) => mix(seed, number),
        Content::Bytes(bytes) => {
            let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
            mix(words.fold(seed ^ bytes.len() as u64, mix), last_word(bytes))
        }
    }) as u32
}

/// A word that depends on the last eight bytes, or on all if there are fewer.
#[inline]
fn last_word(bytes: &[u8]) -> u64 {
    if let Some(&word) = bytes.last_chunk() {
        return u64::from_le_bytes(word);
    }
    match (bytes.first_chunk(), bytes.last_chunk(), bytes) {
        (Some(&first), Some(&last), _) => {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        }
        (.., [first, .., last] | [first @ last]) => {
            u64::from(*first) << 24
                | u64::from(bytes[bytes.len() / 2]) << 16
                | u64::from(*last) << 8
        }
        _ => 0,
    }
}

/// `a == b`, without a call for short ones.
#[inline]
fn is_same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            ..=8 => last_word(a) == last_word(b),
            9..=16 => last_word(a) == last_word(b) && a.first_chunk::<8>() == b.first_chunk(),
            _ => a == b,
        }
}

impl<T: Default> Forest<T> {
    pub(super) fn add_root(&mut self) -> usize {
        self.add(Label::Root, 0)
    }

    fn add(&mut self, label: Label, parent: usize) -> usize {
        self.nodes.push(Node { label, parent, any: None, has_edges: false, value: T::default() });
        self.nodes.len() - 1
    }

    /// The node at the end of `path` from `root`, which is made if it is not there.
    pub(super) fn add_path<'a>(
        &mut self,
        root: usize,
        path: impl Iterator<Item = Content<'a>>,
    ) -> usize {
        path.fold(root, |parent, label| {
            let known = if label == Content::Any {
                self.nodes[parent].any
            } else {
                self.child(parent, label)
            };
            known.unwrap_or_else(|| self.add_child(parent, label))
        })
    }

    pub(super) fn value_mut(&mut self, node: usize) -> &mut T {
        &mut self.nodes[node].value
    }

    fn add_child(&mut self, parent: usize, label: Content<'_>) -> usize {
        let owned = match label {
            Content::Any => {
                let child = self.add(Label::Any, parent);
                return *self.nodes[parent].any.insert(child);
            }
            Content::Integer(number) => Label::Integer(number),
            Content::Bytes(bytes) => Label::Bytes(bytes.into()),
        };
        let child = self.add(owned, parent);
        self.nodes[parent].has_edges = true;
        if 4 * self.nodes.len() > self.edges.len() {
            let larger = alloc::vec![(0, 0); (4 * self.nodes.len()).next_power_of_two()];
            let edges = core::mem::replace(&mut self.edges, larger);
            edges.into_iter().filter(|edge| edge.1 != 0).for_each(|edge| self.insert(edge));
        }
        self.insert((hash(parent, label), child));
        child
    }

    fn insert(&mut self, edge: (u32, usize)) {
        let mask = self.edges.len() - 1;
        let mut slot = edge.0 as usize & mask;
        while self.edges[slot].1 != 0 {
            slot = (slot + 1) & mask;
        }
        self.edges[slot] = edge;
    }

    #[inline]
    pub(super) fn value(&self, node: usize) -> &T {
        &self.nodes[node].value
    }

    /// The child with exactly this label, which is never the one for `Any`.
    #[inline]
    pub(super) fn child(&self, parent: usize, label: Content<'_>) -> Option<usize> {
        if !self.nodes[parent].has_edges {
            return None;
        }
        let (hash, mask) = (hash(parent, label), self.edges.len() - 1);
        let mut slot = hash as usize & mask;
        loop {
            let (found, child) = self.edges[slot];
            if child == 0 {
                return None;
            }
            if found == hash
                && self.nodes[child].parent == parent
                && match (&self.nodes[child].label, label) {
                    (Label::Integer(a), Content::Integer(b)) => *a == b,
                    (Label::Bytes(a), Content::Bytes(b)) => is_same(a, b),
                    _ => false,
                }
            {
                return Some(child);
            }
            slot = (slot + 1) & mask;
        }
    }

    /// Visits the nodes under root 0 whose paths cover `path`, until `visit` gives a result.
    ///
    /// A concrete identifier comes before `Any`, and `Any` before a path that has ended. It goes
    /// back by the nodes' parents, so it needs neither stack nor heap.
    #[inline]
    pub(super) fn find_covering<'t, R>(
        &'t self,
        path: &[super::Identifier<'_>],
        mut visit: impl FnMut(&'t T) -> Option<R>,
    ) -> Option<R> {
        let (mut at, mut depth) = (0, 0);
        self.nodes.first()?;
        loop {
            while let Some(label) = path.get(depth)
                && let Some(child) = self.child(at, label.content()).or(self.nodes[at].any)
            {
                (at, depth) = (child, depth + 1);
            }
            loop {
                let found = visit(self.value(at));
                if found.is_some() || at == 0 {
                    return found;
                }
                let parent = self.nodes[at].parent;
                if let Some(any) = self.nodes[parent].any.filter(|&any| any != at) {
                    at = any;
                    break;
                }
                (at, depth) = (parent, depth - 1);
            }
        }
    }
}
