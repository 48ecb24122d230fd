//! Places a graph in columns from left to right, by Sugiyama's method.
//!
//! An arrow that spans several columns has a waypoint in each, so that it never crosses a node or a
//! label. Arrows to one target share their waypoints: the many arrows from the prefixes of keywords
//! to the state for identifiers, or to a function's one exit, then join into one line.

use std::collections::HashMap;

/// The gap after a column grows with the climb of its steepest arrow, so that arrows stay apart.
const GAP_PER_CLIMB: f64 = 0.5;
const MIN_COLUMN_GAP: f64 = 40.0;
const MAX_COLUMN_GAP: f64 = 240.0;
const ROW_GAP: f64 = 14.0;
const ORDERING_SWEEPS: usize = 12;

#[derive(Clone, Copy)]
pub struct Style {
    /// Nodes then stand in the even columns, and each label in the odd one next to its source.
    pub has_labels: bool,
    /// If not, an arrow that closes a cycle takes no room and gets an empty route.
    pub routes_back_arrows: bool,
    /// More of them make the arrows straighter.
    pub sweeps: usize,
}

/// The room that something takes around the height at which arrows meet it.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

pub struct Arrow {
    pub from: usize,
    /// Never the same as `from`, if arrows that lead back are routed.
    pub to: usize,
    pub label: Size,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub column: usize,
    /// The middle of its column.
    pub x: f64,
    pub y: f64,
    pub column_width: f64,
}

#[derive(Default)]
pub struct Route<T = Place> {
    /// The arrow's label, and then its waypoints.
    pub places: Vec<T>,
    /// Whether the last is on an earlier arrow's route, which goes on to the target.
    pub joins: bool,
}

pub struct Layout {
    pub nodes: Vec<Place>,
    pub routes: Vec<Route>,
    pub width: f64,
    pub height: f64,
}

/// A node, a label or a waypoint.
struct Item {
    column: usize,
    size: Size,
    neighbours: Vec<usize>,
    y: f64,
}

struct Grid {
    style: Style,
    items: Vec<Item>,
    /// The items of each column, from the top down.
    columns: Vec<Vec<usize>>,
}

/// Lays out a graph, with the `roots` as far left as they can be.
pub fn lay_out(nodes: &[Size], arrows: &[Arrow], roots: &[usize], style: Style) -> Layout {
    let mut grid = Grid { style, items: Vec::new(), columns: Vec::new() };
    for (rank, &size) in ranks(nodes.len(), arrows, roots).into_iter().zip(nodes) {
        grid.add(if style.has_labels { 2 * rank } else { rank }, size);
    }
    let mut waypoints = HashMap::new();
    let routes: Vec<_> = arrows.iter().map(|arrow| grid.route(arrow, &mut waypoints)).collect();
    grid.order();
    grid.place();

    let top = grid.items.iter().map(|item| item.y - item.size.above).fold(f64::INFINITY, f64::min);
    let (mut places, mut left, mut height) =
        (vec![Place::default(); grid.items.len()], 0.0, 0.0_f64);
    for (column, items) in grid.columns.iter().enumerate() {
        let column_width =
            items.iter().map(|&item| grid.items[item].size.width).fold(0.0, f64::max);
        let x = left + column_width / 2.0;
        for &item in items {
            places[item] = Place { column, x, y: grid.items[item].y - top, column_width };
            height = height.max(places[item].y + grid.items[item].size.below);
        }
        left += column_width + grid.gap_after(items);
    }
    let placed = |route: Route<usize>| Route {
        places: route.places.iter().map(|&item| places[item]).collect(),
        joins: route.joins,
    };
    let routes = routes.into_iter().map(placed).collect();
    places.truncate(nodes.len());
    Layout { nodes: places, routes, width: left - MIN_COLUMN_GAP, height }
}

/// The length of the longest path to each node, with the arrows that close cycles turned round.
fn ranks(node_count: usize, arrows: &[Arrow], roots: &[usize]) -> Vec<usize> {
    let (mut successors, mut neighbours) =
        (vec![Vec::new(); node_count], vec![Vec::new(); node_count]);
    for arrow in arrows {
        successors[arrow.from].push(arrow.to);
        neighbours[arrow.from].push(arrow.to);
        neighbours[arrow.to].push(arrow.from);
    }
    let (mut seen, mut postorder) = (vec![false; node_count], Vec::new());
    let mut stack: Vec<_> =
        roots.iter().copied().chain(0..node_count).rev().map(|root| (root, false)).collect();
    while let Some((node, is_finished)) = stack.pop() {
        if is_finished {
            postorder.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            stack.push((node, true));
            stack.extend(successors[node].iter().rev().map(|&next| (next, false)));
        }
    }
    let mut ranks = vec![None; node_count];
    for &node in postorder.iter().rev() {
        ranks[node] = Some(
            neighbours[node].iter().filter_map(|&other| Some(ranks[other]? + 1)).max().unwrap_or(0),
        );
    }
    ranks.into_iter().flatten().collect()
}

impl Grid {
    fn add(&mut self, column: usize, size: Size) -> usize {
        self.columns.resize(self.columns.len().max(column + 1), Vec::new());
        self.items.push(Item {
            column,
            size,
            neighbours: Vec::new(),
            y: self.columns[column].len() as f64,
        });
        self.columns[column].push(self.items.len() - 1);
        self.items.len() - 1
    }

    /// Adds an arrow's label, and waypoints up to the first column in which its target has one.
    fn route(
        &mut self,
        arrow: &Arrow,
        waypoints: &mut HashMap<(usize, usize), usize>,
    ) -> Route<usize> {
        let (from, to) = (self.items[arrow.from].column, self.items[arrow.to].column);
        let (mut route, mut last) = (Route::default(), arrow.from);
        if to <= from && !self.style.routes_back_arrows {
            return route;
        }
        for step in 1..from.abs_diff(to) {
            let column = if from < to { from + step } else { from - step };
            let item = if step == 1 && self.style.has_labels {
                self.add(column, arrow.label)
            } else {
                let key = (arrow.to, column);
                route.joins = waypoints.contains_key(&key);
                *waypoints.entry(key).or_insert_with(|| self.add(column, Size::default()))
            };
            self.link(std::mem::replace(&mut last, item), item);
            route.places.push(item);
            if route.joins {
                return route;
            }
        }
        self.link(last, arrow.to);
        route
    }

    fn link(&mut self, one: usize, other: usize) {
        self.items[one].neighbours.push(other);
        self.items[other].neighbours.push(one);
    }

    /// Reduces crossings: sweeps to and fro, sorting each column by its neighbours in the last one.
    fn order(&mut self) {
        for sweep in 0..ORDERING_SWEEPS {
            let count = self.columns.len();
            for step in 1..count {
                let (column, fixed) = if sweep % 2 == 1 {
                    (step, step - 1)
                } else {
                    (count - 1 - step, count - step)
                };
                let mut keyed = self.with_pulls(column, |other| other.column == fixed);
                // An item with no neighbour on that side keeps its place.
                let mut pulled: Vec<(f64, usize)> =
                    keyed.iter().filter_map(|&(pull, item)| Some((pull?, item))).collect();
                pulled.sort_by(|one, other| one.0.total_cmp(&other.0));
                let places = keyed.iter_mut().filter(|(pull, _)| pull.is_some());
                places.zip(pulled).for_each(|(place, (_, item))| place.1 = item);
                for (row, &(_, item)) in keyed.iter().enumerate() {
                    (self.columns[column][row], self.items[item].y) = (item, row as f64);
                }
            }
        }
    }

    /// Straightens arrows: moves each item as near to its neighbours as its column has room for.
    fn place(&mut self) {
        for _ in 0..self.style.sweeps {
            for column in (0..self.columns.len()).chain((0..self.columns.len()).rev()) {
                // Without the room that the items need, the heights must only not fall.
                let (mut offsets, mut wanted, mut taken) = (Vec::new(), Vec::new(), 0.0);
                for (pull, item) in self.with_pulls(column, |_| true) {
                    let Item { size, y, .. } = self.items[item];
                    offsets.push(taken + size.above);
                    wanted.push(pull.unwrap_or(y) - taken - size.above);
                    taken += size.above + size.below + ROW_GAP;
                }
                for ((&item, offset), height) in
                    self.columns[column].iter().zip(offsets).zip(nearest_rising(&wanted))
                {
                    self.items[item].y = height + offset;
                }
            }
        }
    }

    fn gap_after(&self, column: &[usize]) -> f64 {
        let climbs = column.iter().map(|&item| &self.items[item]).flat_map(|item| {
            let neighbours = item.neighbours.iter().map(|&other| &self.items[other]);
            neighbours
                .filter(|other| other.column > item.column)
                .map(|other| (other.y - item.y).abs())
        });
        (climbs.fold(0.0, f64::max) * GAP_PER_CLIMB).clamp(MIN_COLUMN_GAP, MAX_COLUMN_GAP)
    }

    /// The items of a column, each with the mean height of those of its neighbours that count.
    fn with_pulls(
        &self,
        column: usize,
        counts: impl Fn(&Item) -> bool,
    ) -> Vec<(Option<f64>, usize)> {
        let pull = |item: usize| {
            let neighbours = self.items[item].neighbours.iter().map(|&other| &self.items[other]);
            let (sum, count) = neighbours
                .filter(|other| counts(other))
                .fold((0.0, 0.0), |(sum, count), other| (sum + other.y, count + 1.0));
            (count > 0.0).then(|| sum / count)
        };
        self.columns[column].iter().map(|&item| (pull(item), item)).collect()
    }
}

/// The sequence that never falls and is nearest to `values`: runs that fall are pooled to their mean.
fn nearest_rising(values: &[f64]) -> impl Iterator<Item = f64> + use<> {
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for &value in values {
        let (mut mean, mut count) = (value, 1);
        while let Some((before, weight)) = pools.pop_if(|(before, _)| *before > mean) {
            mean = (before * weight as f64 + mean * count as f64) / (weight + count) as f64;
            count += weight;
        }
        pools.push((mean, count));
    }
    pools.into_iter().flat_map(|(mean, count)| std::iter::repeat_n(mean, count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn falling_runs_are_pooled() {
        assert_eq!(
            nearest_rising(&[1.0, 5.0, 3.0, 1.0, 9.0]).collect::<Vec<_>>(),
            [1.0, 3.0, 3.0, 3.0, 9.0]
        );
    }

    #[test]
    fn nothing_in_a_column_overlaps() {
        let size = Size { width: 30.0, above: 15.0, below: 15.0 };
        let arrows = [(0, 1), (0, 2), (1, 3), (2, 3), (0, 3), (3, 0)].map(|(from, to)| Arrow {
            from,
            to,
            label: size,
        });
        let style = Style { has_labels: true, routes_back_arrows: true, sweeps: 40 };
        let layout = lay_out(&[size; 4], &arrows, &[0], style);
        let [first, upper, lower, last] = layout.nodes[..] else { panic!("four nodes") };
        assert!(first.x < upper.x && upper.x == lower.x && lower.x < last.x);
        assert!((upper.y - lower.y).abs() >= 30.0);
        for waypoint in [layout.routes[4].places[1], layout.routes[5].places[1]] {
            assert!(
                waypoint.x == upper.x
                    && [upper, lower].iter().all(|node| (node.y - waypoint.y).abs() > 15.0)
            );
        }
    }
}
