//! An automaton drawn as SVG. Text is set in a fixed-width font, so that its size is known.

use c0core::layout::{Arrow, Place, Route, Size, Style, lay_out};
use unicode_width::UnicodeWidthStr;

use super::Diagram;

const STYLE: Style = Style { has_labels: true, routes_back_arrows: true, sweeps: 40 };
const CHARACTER_WIDTH: f64 = 7.9;
const LINE_HEIGHT: f64 = 15.0;
const NODE_PADDING: f64 = 11.0;
/// The gap between the two outlines of an accepting state.
const RING: f64 = 3.5;
const LOOP_HEIGHT: f64 = 24.0;
const START_ARROW: f64 = 26.0;
const MARGIN: f64 = 20.0;
/// Longer text is cut short; the whole of it is in the element's tooltip.
const MAX_CHARACTERS: usize = 32;

const PRELUDE: &str = r#"<style>
text { font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; text-anchor: middle; fill: #1f2328 }
path { fill: none; stroke: #57606a; stroke-width: 1.2 }
.tip { marker-end: url(#tip) }
.back { stroke: #bc4c00; stroke-dasharray: 5 3 }
.state rect { fill: #f6f8fa; stroke: #1f2328; stroke-width: 1.2 }
.accepting rect { fill: #ddf4ff }
.accepting text + text, .title { font-weight: bold }
.accepting text + text + text { font-weight: normal }
.title { text-anchor: start }
.sign { font-size: 17px; font-weight: bold }
</style>
<marker id="tip" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto"><polygon points="0,1 10,5 0,9" fill="rgb(87,96,106)"/></marker>
<rect width="100%" height="100%" fill="white"/>
"#;

/// What is drawn for a state.
struct Node {
    caption: Vec<String>,
    is_accepting: bool,
    /// The label of its arrow to itself.
    own_loop: Option<String>,
    /// The label of its start arrow.
    start: Option<String>,
    half_width: f64,
    half_height: f64,
}

impl Diagram {
    pub fn to_svg(&self) -> String {
        let nodes: Vec<Node> = (0..self.states.len()).map(|number| self.node(number)).collect();
        let (mut arrows, mut labels) = (Vec::new(), Vec::new());
        for (from, state) in self.states.iter().enumerate() {
            for (to, label) in state.arrows().filter(|&(to, _)| to != from) {
                arrows.push(Arrow {
                    from,
                    to,
                    label: Size { width: text_width(&label), above: LINE_HEIGHT, below: 0.0 },
                });
                labels.push(label);
            }
        }
        let roots: Vec<usize> =
            (0..nodes.len()).filter(|&number| nodes[number].start.is_some()).collect();
        let sizes: Vec<Size> = nodes.iter().map(Node::size).collect();
        let layout = lay_out(&sizes, &arrows, &roots, STYLE);

        let (title, top) = (self.title(), MARGIN + 2.0 * LINE_HEIGHT);
        let (width, height) =
            (layout.width.max(text_width(&title)) + 2.0 * MARGIN, layout.height + top + MARGIN);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n{PRELUDE}"
        );
        svg += &format!(
            "<text class=\"title\" x=\"{MARGIN}\" y=\"{}\">{title}</text>\n<g transform=\"translate({MARGIN} {top})\">\n",
            MARGIN + LINE_HEIGHT / 2.0
        );
        for ((arrow, route), label) in arrows.iter().zip(&layout.routes).zip(&labels) {
            let ends = [arrow.from, arrow.to].map(|number| (&nodes[number], layout.nodes[number]));
            svg += &path(ends, route);
            svg += &text(route.places[0].x, route.places[0].y - LINE_HEIGHT / 3.0, label);
        }
        svg.extend(nodes.iter().zip(layout.nodes).map(|(node, place)| node.draw(place)));
        svg + "</g>\n</svg>\n"
    }

    fn node(&self, number: usize) -> Node {
        let state = &self.states[number];
        let caption = self.caption(state);
        let half_height = caption.len() as f64 * LINE_HEIGHT / 2.0 + NODE_PADDING;
        let widest = caption.iter().map(|line| text_width(line)).fold(0.0, f64::max);
        let loops: Vec<String> =
            state.arrows().filter(|&(to, _)| to == number).map(|(_, label)| label).collect();
        Node {
            caption,
            is_accepting: state.mark.is_some(),
            own_loop: (!loops.is_empty()).then(|| loops.join(" ")),
            start: (!state.starts.is_empty())
                .then(|| if self.has_many_starts { state.starts.join(" ") } else { String::new() }),
            half_width: half_height.max(widest / 2.0 + NODE_PADDING),
            half_height,
        }
    }
}

impl Node {
    fn size(&self) -> Size {
        let start_room = self.start.as_ref().map_or(0.0, |label| START_ARROW + text_width(label));
        let loop_width = self.own_loop.as_deref().map_or(0.0, text_width);
        Size {
            width: loop_width.max(2.0 * (self.half_width + start_room)),
            above: self.half_height
                + self.own_loop.as_ref().map_or(0.0, |_| LOOP_HEIGHT + LINE_HEIGHT),
            below: self.half_height,
        }
    }

    /// The radius of its corners. With one or two short lines of text, it is a circle.
    fn radius(&self) -> f64 {
        self.half_height.min(LINE_HEIGHT + NODE_PADDING)
    }

    /// How far its outline is from the middle, sideways, at `drop` below the middle.
    fn reach(&self, drop: f64) -> f64 {
        let (radius, into_corner) =
            (self.radius(), (drop - self.half_height + self.radius()).max(0.0));
        self.half_width - radius + (radius * radius - into_corner * into_corner).sqrt()
    }

    fn draw(&self, Place { x, y, .. }: Place) -> String {
        let mut svg = String::new();
        if let Some(label) = &self.own_loop {
            let (foot, crown) = (y - self.half_height + 1.0, y - self.half_height - LOOP_HEIGHT);
            let (spread, control) = (LOOP_HEIGHT / 3.0, crown - LOOP_HEIGHT / 4.0);
            svg += &format!(
                "<path class=\"tip\" d=\"M{:.1} {foot:.1}C{:.1} {control:.1} {:.1} {control:.1} {:.1} {foot:.1}\"/>\n",
                x - spread,
                x - LOOP_HEIGHT,
                x + LOOP_HEIGHT,
                x + spread
            );
            svg += &text(x, crown - LINE_HEIGHT / 4.0, label);
        }
        if let Some(label) = &self.start {
            let tail = x - self.half_width - START_ARROW;
            svg += &format!("<path class=\"tip\" d=\"M{tail:.1} {y:.1}h{START_ARROW}\"/>\n");
            svg += &text(tail - text_width(label) / 2.0 - RING, y + LINE_HEIGHT / 4.0, label);
        }
        svg += if self.is_accepting {
            "<g class=\"state accepting\">\n"
        } else {
            "<g class=\"state\">\n"
        };
        for inset in std::iter::once(0.0).chain(self.is_accepting.then_some(RING)) {
            let (across, down) = (self.half_width - inset, self.half_height - inset);
            svg += &format!(
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{:.1}\"/>\n",
                x - across,
                y - down,
                2.0 * across,
                2.0 * down,
                self.radius() - inset
            );
        }
        let first_baseline = y - self.half_height + NODE_PADDING + LINE_HEIGHT * 0.8;
        svg.extend(
            self.caption
                .iter()
                .zip(0..)
                .map(|(line, row)| text(x, first_baseline + f64::from(row) * LINE_HEIGHT, line)),
        );
        svg + "</g>\n"
    }
}

/// An arrow's line: level within each column and curved between them. An arrow that leads back meets
/// its nodes lower down than the others.
fn path([(source, from), (target, to)]: [(&Node, Place); 2], route: &Route) -> String {
    let is_back = to.x < from.x;
    let (sign, drop) = if is_back { (-1.0, NODE_PADDING) } else { (1.0, 0.0) };
    let edge = |place: Place, side: f64| place.x + side * sign * place.column_width / 2.0;
    let (mut x, mut y) = (edge(from, 1.0), from.y + drop);
    let mut data = format!("M{:.1} {y:.1}H{x:.1}", from.x + sign * source.reach(drop));

    let mut stops: Vec<(Place, f64)> =
        route.places.iter().map(|&place| (place, edge(place, 1.0))).collect();
    if !route.joins {
        stops.push((Place { y: to.y + drop, ..to }, to.x - sign * target.reach(drop)));
    }
    for (index, &(place, end)) in stops.iter().enumerate() {
        // The last curve ends early, to leave a level stretch for the arrowhead.
        let is_last = index == route.places.len();
        let begin = edge(place, -1.0) - if is_last { sign * NODE_PADDING } else { 0.0 };
        let middle = (x + begin) / 2.0;
        data +=
            &format!("C{middle:.1} {y:.1} {middle:.1} {0:.1} {begin:.1} {0:.1}H{end:.1}", place.y);
        (x, y) = (end, place.y);
    }
    let classes = [is_back.then_some("back"), (!route.joins).then_some("tip")];
    format!(
        "<path class=\"{}\" d=\"{data}\"/>\n",
        classes.into_iter().flatten().collect::<Vec<_>>().join(" ")
    )
}

fn text(x: f64, y: f64, content: &str) -> String {
    let shown = shortened(content);
    let tooltip = if shown == content {
        String::new()
    } else {
        format!("<title>{}</title>", escaped(content))
    };
    // A lone dot or dash at the usual size would pass for a speck.
    let is_sign = matches!(content.as_bytes(), [byte] if byte.is_ascii_punctuation());
    let class = if is_sign { " class=\"sign\"" } else { "" };
    format!("<text{class} x=\"{x:.1}\" y=\"{y:.1}\">{}{tooltip}</text>\n", escaped(&shown))
}

fn shortened(content: &str) -> String {
    match content.chars().nth(MAX_CHARACTERS) {
        Some(_) => content.chars().take(MAX_CHARACTERS - 1).chain(['…']).collect(),
        None => content.to_owned(),
    }
}

fn text_width(content: &str) -> f64 {
    shortened(content).width() as f64 * CHARACTER_WIDTH
}

/// XML has no way at all to write most control characters, so they become C's escapes.
fn escaped(content: &str) -> String {
    c0core::escape::markup(&crate::study::one_line(content.as_bytes()))
}
