// Builds the page's elements. Strings become text nodes, never markup.

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

function button(text, onclick, properties = {}) {
  return element('button', { type: 'button', onclick, ...properties }, text);
}

function note(text) {
  return element('p', { className: 'note' }, text);
}

/** Appends a section to the page, and a link to it. */
function section(id, title, ...children) {
  const node = element('section', { id }, element('h2', {}, title), ...children);
  document.querySelector('nav').append(element('a', { href: `#${id}` }, title));
  document.querySelector('main').append(node);
  return node;
}

function table(headings, rows) {
  const line = (tag, cells) => element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element('tbody', {});
  rows.forEach((cells) => body.append(line('td', cells)));
  const head = element('thead', {}, line('th', headings));
  return element('div', { className: 'table' }, element('table', {}, head, body));
}

/** A list of [term, value] pairs. */
function definitions(pairs) {
  const item = ([term, value]) =>
    element('div', {}, element('dt', {}, term), element('dd', {}, value));
  return element('dl', {}, ...pairs.map(item));
}

/** A menu for each entry of `chosen`. Picking what another menu shows swaps the two. */
function pickers(labels, names, chosen, changed) {
  const menus = labels.map((label, slot) => {
    const menu = element(
      'select',
      { name: label },
      ...names.map((name) => new Option(shorten(name, 40))),
    );
    menu.selectedIndex = chosen[slot];
    menu.onchange = () => {
      const other = chosen.indexOf(menu.selectedIndex);
      if (other >= 0) {
        chosen[other] = menus[other].selectedIndex = chosen[slot];
      }
      chosen[slot] = menu.selectedIndex;
      changed();
    };
    return menu;
  });
  return menus.map((menu) => element('label', {}, menu.name, menu));
}

/** A labelled input that is bound to `settings[key]`. */
function setting(label, settings, key, properties, changed) {
  const field = properties.type === 'checkbox' ? 'checked' : 'valueAsNumber';
  const input = element('input', { name: key, ...properties, [field]: settings[key] });
  input.oninput = () => {
    settings[key] = input[field];
    changed();
  };
  return element('label', {}, label, input);
}

/** Calls `add(grid, item)` for the first items, and for the rest when the reader asks. */
function gallery(parent, items, add) {
  const shownAtFirst = 12;
  const grid = element('div', { className: 'gallery' });
  parent.append(grid);
  items.slice(0, shownAtFirst).forEach((item) => add(grid, item));
  if (items.length > shownAtFirst) {
    const showAll = (event) => {
      event.target.remove();
      items.slice(shownAtFirst).forEach((item) => add(grid, item));
    };
    parent.append(button(`Show all ${items.length}`, showAll, { className: 'more' }));
  }
}
