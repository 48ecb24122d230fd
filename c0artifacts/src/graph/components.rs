//! Strongly connected components, by Kosaraju's two searches.

use super::Graph;

/// The largest sets of nodes that all reach each other. Each comes after those that it reaches, so
/// in a call graph callees come first, and a set of several is a group of mutually recursive functions.
pub fn strongly_connected_components(graph: &Graph) -> Vec<Vec<u32>> {
    let mut finished = Vec::with_capacity(graph.len());
    graph.search(0..graph.len() as u32, |_, _| {}, |node| finished.push(node));

    // Against the edges, a search from the last node to finish cannot leave its component.
    let reversed =
        Graph { successors: graph.predecessors.clone(), predecessors: graph.successors.clone() };
    let mut components: Vec<Vec<u32>> = Vec::new();
    let enter = |node, from: Option<u32>| match from.and(components.last_mut()) {
        Some(component) => component.push(node),
        None => components.push(vec![node]),
    };
    reversed.search(finished.into_iter().rev(), enter, |_| {});
    components.reverse();
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn callees_come_first() {
        let graph = Graph::new(4, [(0, 1), (1, 2), (2, 1), (2, 3), (3, 3)]);
        assert_eq!(strongly_connected_components(&graph), [vec![3], vec![1, 2], vec![0]]);
    }
}
