//! Cycles and reach in the graph of types. A file may chain any number, so nothing recurses.

/// For each node, the nodes that it leads to.
pub struct Graph(pub Vec<Vec<usize>>);

impl Graph {
    /// A number for each node, which two share if each leads to the other (Kosaraju's method).
    pub fn components(&self) -> Vec<usize> {
        let (reversed, mut components) = (self.reversed(), vec![0; self.0.len()]);
        let mut is_seen = vec![false; self.0.len()];
        for start in self.post_order().into_iter().rev() {
            reversed.flood(start, &mut is_seen, |node| components[node] = start);
        }
        components
    }

    /// For each node, whether it is on a cycle.
    pub fn cyclic(&self) -> Vec<bool> {
        let components = self.components();
        let closes =
            |node: usize| self.0[node].iter().any(|&to| components[to] == components[node]);
        (0..self.0.len()).map(closes).collect()
    }

    /// For each node, whether it is or leads to one that `is_goal`.
    pub fn reaches(&self, is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
        let (reversed, mut is_seen) = (self.reversed(), vec![false; self.0.len()]);
        for goal in (0..self.0.len()).filter(|&node| is_goal(node)) {
            reversed.flood(goal, &mut is_seen, |_| {});
        }
        is_seen
    }

    /// The nodes, each after those that it leads to unless they lead back.
    pub fn post_order(&self) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.0.len()]);
        let mut stack: Vec<_> = (0..self.0.len()).rev().map(|node| (node, false)).collect();
        while let Some((node, is_finished)) = stack.pop() {
            if is_finished {
                order.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                stack.push((node, true));
                stack.extend(self.0[node].iter().map(|&to| (to, false)));
            }
        }
        order
    }

    fn flood(&self, start: usize, is_seen: &mut [bool], mut visit: impl FnMut(usize)) {
        let mut stack = vec![start];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                visit(node);
                stack.extend(&self.0[node]);
            }
        }
    }

    fn reversed(&self) -> Self {
        let mut edges = vec![Vec::new(); self.0.len()];
        for (from, targets) in self.0.iter().enumerate() {
            targets.iter().for_each(|&to| edges[to].push(from));
        }
        Self(edges)
    }
}
