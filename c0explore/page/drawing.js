// One declaration of a syntax tree, drawn as a tree. Each row is a block of a graph.

const SIBLING_GAP = 8;
const MAX_LABEL = 22;

/** The graph of the subtree whose root is `rows[root]`. Each parent stands over the middle of its children. */
function treeGraph(rows, root) {
  const [blocks, edges, open] = [[], [], []];
  const depthOf = (index) => rows[index].depth ?? 0;
  for (let index = root; index === root || (index < rows.length && depthOf(index) > 0); index++) {
    const width = Math.min([...rows[index].text].length, MAX_LABEL) * BLOCK.character + 2 * BLOCK.padding + 1;
    const block = { index, width, layer: depthOf(index), number: blocks.length, children: [] };
    open[block.layer - 1]?.children.push(block);
    if (block.layer) edges.push([open[block.layer - 1].number, block.number, "branch", [], false]);
    open[block.layer] = block;
    blocks.push(block);
  }
  for (const block of blocks.toReversed()) {
    block.below = block.children.reduce((sum, child) => sum + child.room, 0);
    block.room = Math.max(block.width + SIBLING_GAP, block.below);
  }
  blocks[0].x = blocks[0].room / 2;
  for (const { x, below, children } of blocks) {
    children.reduce((left, child) => (child.x = left + child.room / 2) + child.room / 2, x - below / 2);
  }
  return { blocks: blocks.map(({ index, layer, x, width }) => [index, index + 1, layer, x, width]), edges };
}

class Drawing extends Graph {
  /** `root` is the text of the declaration to start with, if there is one such. */
  constructor(name, rows, point, root) {
    super(point, name);
    this.rows = rows;
    this.roots = [...rows.keys()].filter((index) => !rows[index].depth);
    this.chooser = chooser("Declaration", (position) => this.choose(position));
    this.chooser.append(...this.roots.map((index) => new Option(rows[index].text)));
    const position = this.roots.findIndex((index) => rows[index].text === root);
    this.choose(position < 0 ? this.roots.length - 1 : position);
  }

  choose(position) {
    this.chooser.selectedIndex = position;
    if (position >= 0) this.show(this.rows, treeGraph(this.rows, this.roots[position]));
  }

  light(marks, reveal) {
    const position = this.roots.findLastIndex((root) => root <= marks.keys().next().value);
    if (reveal && marks.size && position !== this.chooser.selectedIndex) this.choose(position);
    super.light(marks, reveal);
  }
}
