//! Cycles and reach in the graph of types. A file may chain any number, so nothing recurses.

pub struct Graph {
    /// What each node leads to, one node after another.
    targets: Vec<usize>,
    /// Where each node's part of that starts, and where the last one's ends.
    starts: Vec<usize>,
}

impl Graph {
    /// From the nodes that each leads to.
    pub fn new(nodes: impl IntoIterator<Item = impl IntoIterator<Item = usize>>) -> Self {
        let mut this = Self { targets: Vec::new(), starts: vec![0] };
        for targets in nodes {
            this.targets.extend(targets);
            this.starts.push(this.targets.len());
        }
        this
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn targets(&self, node: usize) -> &[usize] {
        &self.targets[self.starts[node]..self.starts[node + 1]]
    }

    /// A number for each node, which two share if each leads to the other (Kosaraju's method).
    pub fn components(&self) -> Vec<usize> {
        let (reversed, mut components) = (self.reversed(), vec![0; self.len()]);
        let mut is_seen = vec![false; self.len()];
        for start in self.post_order().into_iter().rev() {
            reversed.flood(start, &mut is_seen, |node| components[node] = start);
        }
        components
    }

    /// For each node, whether it is on a cycle.
    pub fn cyclic(&self) -> Vec<bool> {
        let components = self.components();
        let closes =
            |node: usize| self.targets(node).iter().any(|&to| components[to] == components[node]);
        (0..self.len()).map(closes).collect()
    }

    /// For each node, whether it is or leads to one that `is_goal`.
    pub fn reaches(&self, is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
        let (reversed, mut is_seen) = (self.reversed(), vec![false; self.len()]);
        for goal in (0..self.len()).filter(|&node| is_goal(node)) {
            reversed.flood(goal, &mut is_seen, |_| {});
        }
        is_seen
    }

    /// The nodes, each after those that it leads to unless they lead back.
    pub fn post_order(&self) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.len()]);
        let mut stack: Vec<_> = (0..self.len()).rev().map(|node| (node, false)).collect();
        while let Some((node, is_finished)) = stack.pop() {
            if is_finished {
                order.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                stack.push((node, true));
                stack.extend(self.targets(node).iter().map(|&to| (to, false)));
            }
        }
        order
    }

    fn flood(&self, start: usize, is_seen: &mut [bool], mut visit: impl FnMut(usize)) {
        let mut stack = vec![start];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                visit(node);
                stack.extend(self.targets(node));
            }
        }
    }

    fn reversed(&self) -> Self {
        let edges = |from| self.targets(from).iter().map(move |&to| (to, from));
        let mut edges: Vec<_> = (0..self.len()).flat_map(edges).collect();
        edges.sort_unstable();
        let start = |node| edges.partition_point(|edge| edge.0 < node);
        let starts = (0..=self.len()).map(start).collect();
        Self { starts, targets: edges.iter().map(|edge| edge.1).collect() }
    }
}
