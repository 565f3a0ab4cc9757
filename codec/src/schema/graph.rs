//! A walk over named types that needs no stack, however long their chains are.

use alloc::vec;
use alloc::vec::Vec;

/// What a depth-first walk has found.
pub(super) struct Walk {
    /// Each node that was reached, after those that it leads to.
    pub finished: Vec<usize>,
    /// The edges that close a circle. Every circle has one.
    pub back_edges: Vec<(usize, usize)>,
}

/// Walks from `roots`, where `edges[node]` is the nodes that `node` leads to.
pub(super) fn walk(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Walk {
    #[derive(Clone, Copy)]
    enum State {
        New,
        Open,
        Finished,
    }

    let mut walk = Walk { finished: Vec::new(), back_edges: Vec::new() };
    let (mut states, mut open) = (vec![State::New; edges.len()], Vec::new());
    for root in roots {
        if let State::New = states[root] {
            states[root] = State::Open;
            open.push((root, edges[root].iter()));
        }
        while let Some((node, targets)) = open.last_mut() {
            match targets.next().map(|&target| (target, states[target])) {
                Some((target, State::New)) => {
                    states[target] = State::Open;
                    open.push((target, edges[target].iter()));
                }
                Some((target, State::Open)) => walk.back_edges.push((*node, target)),
                Some((_, State::Finished)) => {}
                None => {
                    states[*node] = State::Finished;
                    walk.finished.push(*node);
                    open.pop();
                }
            }
        }
    }
    walk
}
