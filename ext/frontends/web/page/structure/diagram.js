// Tables as boxes and relations as lines, with each parent to the left of its children. It scrolls
// rather than shrinks, so names stay readable.
import { Graph, layout } from '@dagrejs/dagre';
import { make, stepFor } from '../dom.js';

/** @import { Table } from '../files/table.js' */
/** @import { End, Relation } from './relations.js' */

/** @typedef {{ x: number, y: number }} Point */

const BOX = { height: 32, widest: 240, padding: 28 };
const FOOT = 9;
const ruler = make('canvas').getContext('2d');

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function drawn(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * It ends in a crow's foot, for the many children of one parent.
 * @param {Point[]} points
 */
function pathThrough(points) {
  const { x, y } = points[points.length - 1];
  const stops = [...points.slice(0, -1), { x: x - FOOT, y }];
  const curves = stops.slice(1).map((to, index) => {
    const middle = (stops[index].x + to.x) / 2;
    return `C${middle},${stops[index].y} ${middle},${to.y} ${to.x},${to.y}`;
  });
  return `M${stops[0].x},${stops[0].y}${curves.join('')}H${x}m0,-6l${-FOOT},6l${FOOT},6`;
}

export class Diagram {
  #frame;
  #choose;
  /** @type {Map<string, HTMLButtonElement>} From the left, and then from the top. */
  #boxes = new Map();
  /** @type {[ends: string[], line: Element][]} */
  #lines = [];
  #drawnFor = '';
  sheet = make('div', { className: 'sheet' });

  /**
   * @param {HTMLElement} frame
   * @param {(table: Table) => void} choose
   */
  constructor(frame, choose) {
    this.#frame = frame;
    this.#choose = choose;
    frame.append(this.sheet);
    frame.onkeydown = (event) => {
      const boxes = [...this.#boxes.values()].filter((box) => !box.disabled);
      const index = stepFor(event, boxes.findIndex((box) => box === event.target), boxes.length);
      if (index !== undefined) boxes[index].focus();
    };
  }

  /**
   * @param {Relation[]} relations
   * @param {Table} chosen
   * @param {string} key The same for the same relations, which are then not laid out again.
   */
  show(relations, chosen, key) {
    const hadFocus = this.#frame.contains(document.activeElement);
    const isNew = key !== this.#drawnFor;
    if (isNew) this.#draw(relations);
    this.#drawnFor = key;
    const near = new Set(this.#lines.flatMap(([ends]) => (ends.includes(chosen.name) ? ends : [])));
    const stop = this.#boxes.get(chosen.name) ?? [...this.#boxes.values()].find((box) => !box.disabled);
    for (const [name, box] of this.#boxes) {
      Object.assign(box, { ariaCurrent: String(name === chosen.name), tabIndex: box === stop ? 0 : -1, className: near.has(name) ? 'near' : '' });
    }
    for (const [ends, line] of this.#lines) {
      if (line.classList.toggle('near', ends.includes(chosen.name))) line.parentNode?.append(line);
    }
    if (hadFocus) stop?.focus({ preventScroll: true });
    const [outer, box] = [this.#frame.getBoundingClientRect(), stop?.getBoundingClientRect()];
    if (box && (isNew || box.left < outer.left || box.right > outer.right || box.top < outer.top || box.bottom > outer.bottom)) {
      this.#frame.scrollBy((box.left + box.right - outer.left - outer.right) / 2, (box.top + box.bottom - outer.top - outer.bottom) / 2);
    }
  }

  /** @param {Relation[]} relations */
  #draw(relations) {
    const ends = [...new Map(relations.flatMap(({ parent, child }) => [[parent.name, parent], [child.name, child]])).values()];
    // The layout keeps its nodes in plain objects, where a name such as __proto__ would not do.
    const ids = new Map(ends.map(({ name }, index) => [name, `t${index}`]));
    const idOf = (/** @type {End} */ end) => ids.get(end.name) ?? '';
    const ownParents = new Set(relations.filter(({ parent, child }) => parent.name === child.name).map(({ child }) => child.name));
    const labelOf = (/** @type {End} */ { name }) => name + (ownParents.has(name) ? ' ↻' : '');
    // Many tables make long columns, and the lines between those need room to fan out.
    const ranksep = Math.min(40 + 2 * ends.length, 220);
    const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 4, ranksep, marginx: 14, marginy: 14 });
    if (ruler) ruler.font = `600 14px ${getComputedStyle(this.#frame).fontFamily}`;
    for (const end of ends) {
      graph.setNode(idOf(end), { width: Math.min((ruler?.measureText(labelOf(end)).width ?? BOX.widest) + BOX.padding, BOX.widest), height: BOX.height });
    }
    const between = relations.filter(({ parent, child }) => parent.name !== child.name);
    for (const { parent, child } of between) graph.setEdge(idOf(parent), idOf(child), {});
    layout(graph);

    const placed = ends.map((end) => ({ end, ...graph.node(idOf(end)) })).sort((a, b) => a.x - b.x || a.y - b.y);
    this.#boxes = new Map(placed.map(({ end, x, y, width, height }) => {
      const { table, name } = end;
      const box = make('button', { title: table ? name : `${name}: its file is missing`, disabled: !table, onclick: () => table && this.#choose(table) }, labelOf(end));
      Object.assign(box.style, { left: `${x - width / 2}px`, top: `${y - height / 2}px`, width: `${width}px`, height: `${height}px` });
      return [name, box];
    }));
    this.#lines = between.map(({ parent, child }) => {
      const [from, to] = [graph.node(idOf(parent)), graph.node(idOf(child))];
      const bends = graph.edge(idOf(parent), idOf(child)).points.slice(1, -1);
      const path = pathThrough([{ x: from.x + from.width / 2, y: from.y }, ...(bends.length > 1 ? bends : []), { x: to.x - to.width / 2, y: to.y }]);
      return [[parent.name, child.name], drawn('path', { d: path }, drawn('title', {}, `${child.name} (${child.columns.join(', ')}) refers to ${parent.name}`))];
    });
    const { width = 0, height = 0 } = graph.graph();
    this.sheet.replaceChildren(drawn('svg', { width, height, 'aria-hidden': 'true' }, ...this.#lines.map(([, line]) => line)), ...this.#boxes.values());
  }
}
