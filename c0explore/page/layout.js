// Lays out a control-flow graph in layers, after Sugiyama.
//
// Edges that close a loop go round by the left; all others run downwards. One that skips layers
// gets a waypoint in each, which keeps it clear of the blocks. Edges into one block share their
// waypoints, so that a long function with one error exit stays small.

const GAP = { across: 14, down: 30, waypoint: 2 };
const SWEEPS = 8;

/** Gives each node its `rank`, and marks each edge that goes back to a node on the current path. */
function rankNodes(nodes, edges) {
  const leaving = nodes.map(() => []);
  for (const edge of edges) leaving[edge.from].push(edge);
  const state = nodes.map(() => "new");
  const finished = [];
  for (const root of nodes.keys()) {
    const path = state[root] === "new" ? [{ node: root, next: 0 }] : [];
    while (path.length) {
      const top = path.at(-1);
      state[top.node] = "open";
      const edge = leaving[top.node][top.next++];
      if (!edge) {
        state[top.node] = "done";
        finished.push(path.pop().node);
      } else if (state[edge.to] === "new") {
        path.push({ node: edge.to, next: 0 });
      } else {
        edge.back = state[edge.to] === "open";
      }
    }
  }
  for (const node of nodes) node.rank = 0;
  for (const from of finished.reverse()) {
    for (const { to, back } of leaving[from]) {
      if (!back) nodes[to].rank = Math.max(nodes[to].rank, nodes[from].rank + 1);
    }
  }
}

/** Sorts the nodes into layers, and gives each edge the `waypoints` between its ends, from the top. */
function fillLayers(nodes, edges) {
  const layers = [];
  const place = (node) => (layers[node.rank] ??= []).push(Object.assign(node, { above: new Set(), below: new Set() }));
  nodes.forEach(place);
  const shared = new Map();
  for (const edge of edges) {
    edge.waypoints = [];
    for (let rank = nodes[edge.from].rank + 1; rank < nodes[edge.to].rank; rank++) {
      const key = `${edge.to} ${rank}`;
      if (!shared.has(key)) {
        shared.set(key, { rank, width: GAP.waypoint, height: 0 });
        place(shared.get(key));
      }
      edge.waypoints.push(shared.get(key));
    }
    const chain = [nodes[edge.from], ...edge.waypoints, nodes[edge.to]];
    for (const [index, lower] of chain.slice(1).entries()) {
      chain[index].below.add(lower);
      lower.above.add(chain[index]);
    }
  }
  return layers;
}

/** Puts a layer's nodes as near as they can be to where each `wish`es, without overlap. */
function spread(layer) {
  const room = (index) => (layer[index - 1].width + layer[index].width) / 2 + GAP.across;
  const pushedRight = layer.map((node) => node.wish);
  const pushedLeft = [...pushedRight];
  for (let index = 1; index < layer.length; index++) {
    const mirror = layer.length - 1 - index;
    pushedRight[index] = Math.max(pushedRight[index], pushedRight[index - 1] + room(index));
    pushedLeft[mirror] = Math.min(pushedLeft[mirror], pushedLeft[mirror + 1] - room(mirror + 1));
  }
  layer.forEach((node, index) => (node.x = (pushedRight[index] + pushedLeft[index]) / 2));
}

/** Draws each node towards its neighbours, from above and below in turn. */
function arrangeAcross(layers) {
  const mean = (nodes) => [...nodes].reduce((sum, node) => sum + node.x, 0) / nodes.size;
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const downwards = sweep % 2 === 0;
    for (const layer of downwards ? layers : layers.toReversed()) {
      for (const node of layer) {
        const neighbours = downwards ? node.above : node.below;
        node.wish = neighbours.size ? mean(neighbours) : node.x ?? 0;
      }
      layer.sort((a, b) => a.wish - b.wish);
      spread(layer);
    }
  }
}

/**
 * Gives each node (`width`, `height`) its centre `x` and top `y`, and each edge (`from`, `to`) its
 * `waypoints`, or its `lane` if it goes `back`. Returns the bounds.
 */
function layOut(nodes, edges) {
  rankNodes(nodes, edges);
  const layers = fillLayers(nodes, edges.filter((edge) => !edge.back));
  arrangeAcross(layers);
  let y = GAP.down / 2;
  for (const layer of layers) {
    const bottom = y + Math.max(...layer.map((node) => node.height));
    for (const node of layer) Object.assign(node, { y, bottom });
    y = bottom + GAP.down;
  }
  const leftmost = layers.map((layer) => layer[0].x - layer[0].width / 2);
  routeLoops(nodes, edges.filter((edge) => edge.back), leftmost);
  const left = leftmost.reduce((a, b) => Math.min(a, b), 0) - GAP.across;
  const right = layers.reduce((most, layer) => Math.max(most, layer.at(-1).x + layer.at(-1).width / 2), 0) + GAP.across;
  return { left, width: right - left, height: y };
}

/** Gives each loop's edge a `lane` to the left of all that it passes, inner loops first. */
function routeLoops(nodes, edges, leftmost) {
  const length = ({ from, to }) => nodes[from].rank - nodes[to].rank;
  for (const edge of edges.sort((a, b) => length(a) - length(b))) {
    const [first, last] = [nodes[edge.to].rank, nodes[edge.from].rank];
    edge.lane = leftmost.slice(first, last + 1).reduce((a, b) => Math.min(a, b)) - GAP.across * 0.7;
    leftmost.fill(edge.lane, first, last + 1);
  }
}
