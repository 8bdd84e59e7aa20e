"use strict";
// Sorts, filters and pages each table. Cells are only ever set through textContent.
const NUMBER = /^-?\d+(\.\d+)?$/;
const LONG_WORD = /\S{14}/; // only such words may be broken
const SENTENCE = /(\s\S+){4}/; // needs room even in a table that is too wide for the page
const collator = new Intl.Collator("en", { numeric: true });
const textOf = (cell) => (typeof cell === "string" ? cell : cell[0]);
const wordsOf = (cell) => (typeof cell === "string" ? [cell] : [cell[0], ...cell.slice(3).map(textOf)]);

function keyOf(cell) {
  const key = typeof cell === "string" ? cell : cell[1];
  if (typeof key !== "string" || !NUMBER.test(key)) return key;
  return key.includes(".") ? Number(key) : BigInt(key); // a count can exceed every float
}

function compare(a, b) {
  const aText = typeof a === "string", bText = typeof b === "string";
  if (aText || bText) return aText && bText ? collator.compare(a, b) : aText - bText;
  return a < b ? -1 : a > b ? 1 : 0;
}

function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function cellElement(cell, numeric) {
  const [text, , tone, ...details] = typeof cell === "string" ? [cell, cell, ""] : cell;
  const long = [text, ...details].some((piece) => LONG_WORD.test(textOf(piece)));
  const element = make("td", { textContent: text, className: tone });
  if (numeric) element.classList.add("number");
  if (SENTENCE.test(text)) element.classList.add("sentence");
  if (long) element.classList.add("long");
  for (const detail of details) {
    const isLink = typeof detail !== "string";
    element.append(" ", make(isLink ? "a" : "small", { textContent: textOf(detail), ...(isLink && { href: detail[1] }) }));
  }
  return element;
}

// A menu keeps the rows that have the chosen value. There is none where it would have nothing to choose from.
function menuOf([name, values]) {
  const choices = [...new Set(values.flat())].sort(collator.compare);
  const select = make("select", { name });
  select.append(new Option("all"), ...choices.map((choice) => new Option(choice || "(none)", choice)));
  const label = make("label", { textContent: `${name} `, hidden: choices.length < 2 });
  label.append(select);
  return { label, keeps: (row) => !select.selectedIndex || values[row].includes(select.value) };
}

function enliven(box) {
  const data = JSON.parse(box.querySelector("script").textContent), rows = data.rows;
  let order = [...rows.keys()], first = 0, texts;
  const pageRows = Number(box.dataset.pageRows), headers = [...box.querySelectorAll("th")];
  const numeric = headers.map((_, i) => rows.every(({ [i]: cell }) => typeof cell === "string"
    ? cell === "" || NUMBER.test(cell)
    : cell.length === 3 && (cell[2] === "number" || NUMBER.test(cell[0]))));
  const menus = data.menus.map(menuOf);
  const filter = make("input", { type: "search", placeholder: "Filter rows", ariaLabel: "Filter rows" });
  const previous = make("button", { textContent: "Previous", onclick: () => draw(first - pageRows) });
  const next = make("button", { textContent: "Next", onclick: () => draw(first + pageRows) });
  const position = make("span", { ariaLive: "polite" });

  function keptRows() {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length) texts ??= rows.map((row) => row.flatMap(wordsOf).join(" ").toLowerCase());
    return order.filter((row) =>
      menus.every((menu) => menu.keeps(row)) && words.every((word) => texts[row].includes(word)));
  }

  function draw(start) {
    const kept = keptRows(), shown = kept.slice((first = start), start + pageRows);
    box.querySelector("tbody").replaceChildren(...shown.map((row) => {
      const line = make("tr");
      line.append(...rows[row].map((cell, i) => cellElement(cell, numeric[i])));
      return line;
    }));
    position.textContent = kept.length ? `${first + 1} to ${first + shown.length} of ${kept.length}` : "No row matches.";
    previous.disabled = first === 0;
    next.disabled = first + pageRows >= kept.length;
  }

  function sortBy(column) {
    const sign = headers[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headers.forEach((header) => header.removeAttribute("aria-sort"));
    headers[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    order = order.map((row) => [keyOf(rows[row][column]), row])
      .sort(([a], [b]) => (a === "") - (b === "") || sign * compare(a, b)) // empty cells stay last
      .map(([, row]) => row);
    draw(0);
  }

  headers.forEach((header, column) => {
    header.replaceChildren(make("button", { textContent: header.textContent, onclick: () => sortBy(column) }));
    header.classList.toggle("number", numeric[column]);
    header.classList.toggle("long", LONG_WORD.test(header.textContent));
  });
  if (rows.length > Math.min(20, pageRows) || (menus.length && rows.length > 1)) {
    const controls = make("div", { className: "controls" });
    filter.oninput = () => draw(0);
    menus.forEach((menu) => (menu.label.onchange = () => draw(0)));
    const paging = rows.length > pageRows ? [previous, next] : [];
    controls.append(...menus.map((menu) => menu.label), filter, ...paging, position);
    box.prepend(controls);
  }
  draw(0);
}

document.querySelectorAll("div.table").forEach(enliven);
