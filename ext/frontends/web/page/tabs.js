// The tabs over the panels.
import { part, stepFor } from './dom.js';

const NAMES = ['rows', 'structure', 'sql', 'check'];

export class Tabs {
  chosen = 'rows';

  /** @param {() => void} onChosen When the user has chosen one. */
  constructor(onChosen) {
    const choose = (/** @type {string} */ name) => {
      this.show(name);
      part(`${name}-tab`).focus();
      onChosen();
    };
    NAMES.forEach((name, index) => {
      part(`${name}-tab`).onclick = () => choose(name);
      part(`${name}-tab`).onkeydown = (event) => {
        const next = stepFor(event, index, NAMES.length);
        if (next !== undefined) choose(NAMES[next]);
      };
    });
    this.show(this.chosen);
  }

  /** @param {string} chosen */
  show(chosen) {
    this.chosen = chosen;
    for (const name of NAMES) {
      Object.assign(part(`${name}-tab`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      part(`${name}-panel`).hidden = name !== chosen;
    }
  }
}
