// Builds the page's elements. Strings always become text nodes, never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {(string | false | undefined)[]} parts Those that do not apply are left out. */
function sentences(...parts) {
  return parts.filter(Boolean).join(' ');
}

/** @param {(string | false | undefined)[]} parts */
function note(...parts) {
  return html('p', {class: 'note'}, sentences(...parts));
}

/**
 * @template Row
 * @typedef {{title: string, cell: (row: Row, index: number) => Child, isNumber?: boolean}} Column
 */

/**
 * Nothing if there are no rows.
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 */
function table(rows, columns) {
  /** @type {(column: Column<Row>) => Attributes} */
  const style = (column) => column.isNumber ? {class: 'number'} : {};
  const head = html('tr', {}, ...columns.map((column) => html('th', style(column), column.title)));
  const body = rows.map(
      (row, index) => html('tr', {}, ...columns.map((column) => html('td', style(column), column.cell(row, index)))));
  return rows.length > 0 &&
      html('div', {class: 'table'}, html('table', {}, html('thead', {}, head), filled(html('tbody'), {}, body)));
}

/** @typedef {{label: string, colour: string, style?: string}} LegendEntry */

/** @param {LegendEntry} entry */
function swatch({label, colour, style = 'area'}) {
  return html('span', {}, html('span', {class: `swatch ${style}`, style: `color: ${colour}`}), label);
}

/** @param {LegendEntry[]} entries */
function legend(entries) {
  const most = 48;
  return html('div', {class: 'legend'}, ...entries.slice(0, most).map(swatch),
              entries.length > most && `and ${entries.length - most} more`);
}

/**
 * @template {{label: string}} Item
 * @param {string} name What is chosen.
 * @param {Item[]} items
 * @param {Item} first
 * @param {(item: Item) => void} choose
 */
function chooser(name, items, first, choose) {
  const select = html('select', {'aria-label': name}, ...items.map(({label}) => html('option', {}, label)));
  select.selectedIndex = items.indexOf(first);
  select.addEventListener('change', () => choose(items[select.selectedIndex]));
  return select;
}

/**
 * @param {string} label
 * @param {boolean} isOn
 * @param {(isOn: boolean) => void} toggle
 */
function checkbox(label, isOn, toggle) {
  const box = html('input', {type: 'checkbox'});
  box.checked = isOn;
  box.addEventListener('change', () => toggle(box.checked));
  return html('label', {}, box, label);
}

/**
 * Where the pointer is, in the units of a drawing `width` wide that fills an element.
 * @param {MouseEvent} event
 * @param {Element} element
 * @param {number} width
 */
function pointerIn(event, element, width) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) * width / box.width, (event.clientY - box.top) * width / box.width];
}

const FULL_WIDTH = 900;
const HALF_WIDTH = 440;

/**
 * A section that fails says so in its place, and leaves the others standing.
 * @param {() => Child[]} build
 */
function contentOf(build) {
  try {
    return build().filter(Boolean);
  } catch (error) {
    console.error(error);
    document.body.dataset.state = 'failed';
    return [html('p', {class: 'alert bad'}, `This part of the report could not be drawn: ${error}`)];
  }
}

/**
 * Those that have any content, each with its link at the page's head.
 * @template Data
 * @param {[string, string, (data: Data) => Child[]][]} sections Each one's id, title and builder.
 * @param {Data} data
 */
function sectionsOf(sections, data) {
  return sections.flatMap(([id, title, build]) => {
    const content = contentOf(() => build(data));
    if (content.length === 0) return [];
    document.querySelector('nav')?.append(html('a', {href: `#${id}`}, title));
    return [html('section', {id}, html('h2', {}, title), ...content)];
  });
}
