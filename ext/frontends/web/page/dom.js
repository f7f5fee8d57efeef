// Text from files reaches the page through these alone, and so is never taken for markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new TypeError(`the page lacks #${id}`);
  return element;
}

/** @param {string} id */
export const part = (id) => byId(id, HTMLElement);

/**
 * Makes each button with the attribute data-NAME call `act` with its value, once for a double click.
 * @param {string} name
 * @param {(value: string) => void} act
 */
export function onButtons(name, act) {
  const buttons = [...document.querySelectorAll('button')].filter((button) => button.hasAttribute(`data-${name}`));
  for (const button of buttons) button.onclick = ({ detail }) => detail > 1 || act(button.getAttribute(`data-${name}`) ?? '');
  return buttons;
}

/**
 * Where an arrow key, Home or End leads in a list; undefined for any other key.
 * @param {KeyboardEvent} event
 * @param {number} index
 * @param {number} count
 */
export function stepFor(event, index, count) {
  const moves = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1, Home: -count, End: count };
  const move = Reflect.get(moves, event.key);
  if (move === undefined) return undefined;
  event.preventDefault();
  return Math.max(Math.min(index + move, count - 1), 0);
}

/**
 * @param {number | bigint} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${Number(count) === 1 ? '' : 's'}`;

/**
 * What make_page.py has put in the page.
 * @param {'engine' | 'worker' | 'samples'} name
 */
export function embedded(name) {
  const packed = Uint8Array.from(atob(part(`${name}-data`).textContent ?? ''), (c) => c.charCodeAt(0));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}
