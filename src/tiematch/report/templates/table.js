// The assignments: a row for each agent of one side.
const FIRST_ROWS = 1000;
const MOST_PRINTED_ROWS = 10000;
const view = { side: 0, column: null, descending: false, rows: FIRST_ROWS, chosen: null };
const collator = new Intl.Collator("en", { numeric: true });
const reportedHeld = byAgent(data.reported);
const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function columns() {
  const side = view.side;
  const held = (agent) => state.held[side][agent];
  const partners = (pairs) => pairs.map((pair) => displayed(1 - side, partnerOf(side, pair))).join(", ");
  const ranks = (agent) => held(agent).map((pair) => data.pairs.ranks[side][pair]).filter(Boolean);
  const all = [
    { title: data.headings[side], text: (agent) => displayed(side, agent), isName: true },
    { title: data.headings[1 - side], text: (agent) => partners(held(agent)), isName: true },
  ];
  if (data.capacities[side].some((seats) => seats > 1)) {
    const span = (own) => (own[0] === own.at(-1) ? String(own[0] ?? "") : `${own[0]}–${own.at(-1)}`);
    all.push({ title: "Ranks", text: (agent) => span(ranks(agent)) });
    all.push({ title: "Filled", text: (agent) => `${held(agent).length}\u00a0of\u00a0${data.capacities[side][agent]}` });
  } else {
    all.push({ title: "Rank", text: (agent) => ranks(agent).join() });
  }
  if (state.spare[side].some((pairs) => pairs.length)) {
    all.push({ title: "Or equally", text: (agent) => partners(state.spare[side][agent]), isName: true });
  }
  return all;
}

function drawHeader(all) {
  const row = document.querySelector("#table thead tr");
  while (row.children.length > all.length) row.lastChild.remove();
  all.forEach(({ title }, column) => {
    if (!row.children[column]) {
      row.append(element("th", "", { scope: "col" }));
      row.lastChild.append(element("button", "", { type: "button", onclick: () => sortBy(column) }));
    }
    row.children[column].firstChild.textContent = title;
    row.children[column].ariaSort = view.column !== column ? "none" : view.descending ? "descending" : "ascending";
  });
}

function sortBy(column) {
  view.descending = view.column === column && !view.descending;
  view.column = column;
  drawTable();
}

function choose(agent, row) {
  view.chosen = [view.side, agent];
  document.querySelector("#table .chosen")?.classList.remove("chosen");
  row.classList.add("chosen");
  showAgent(view.side, agent);
  document.getElementById("agent").scrollIntoView({ block: "nearest" });
}

function rowElement({ agent, texts }, position) {
  const row = element("tr");
  const name = element("button", texts[0], { type: "button", tabIndex: position ? -1 : 0, onclick: () => choose(agent, row) });
  row.append(element("td"), ...texts.slice(1).map((text) => element("td", text)));
  row.firstChild.append(name);
  const held = state.held[view.side][agent];
  if (!view.side && !data.capacities[0][agent]) row.children[1].textContent = "not taking part";
  else if (!held.length) Object.assign(row.children[1], { textContent: "none", className: "none" });
  row.classList.toggle("changed", String(held) !== String(reportedHeld[view.side][agent]));
  row.classList.toggle("chosen", String(view.chosen) === String([view.side, agent]));
  return row;
}

function drawTable(most = view.rows) {
  const all = columns();
  const wanted = searchable(document.getElementById("search").value.trim());
  const rows = data.names[view.side]
    .map((_, agent) => ({ agent, texts: all.map(({ text }) => text(agent)) }))
    .filter(({ texts }) => !wanted || texts.some((text, i) => all[i].isName && searchable(text).includes(wanted)));
  if (view.column !== null && view.column < all.length) {
    const order = (a, b) => !a - !b || collator.compare(a, b);
    rows.sort((a, b) => order(a.texts[view.column], b.texts[view.column]) * (view.descending ? -1 : 1));
  }
  drawHeader(all);
  const body = document.querySelector("#table tbody");
  body.replaceChildren();
  rows.slice(0, most).forEach((row, position) => body.append(rowElement(row, position)));
  const total = counted(data.names[view.side].length, data.nouns[view.side], data.plurals[view.side]);
  const part = body.children.length < data.names[view.side].length ? `${number(body.children.length)} of ` : "";
  document.getElementById("row-count").textContent = `${part}${total}.`;
  document.getElementById("more").hidden = rows.length <= most;
}

// As tiematch writes it: an apostrophe keeps a name from being taken for a formula.
function csv() {
  const cell = (value) => `"${String(value).replace(/(?<![^,;\t\r\n])(?=[\s']*[=+\-@])/g, "'").replaceAll('"', '""')}"`;
  const { agents, ranks } = data.pairs;
  const rows = state.pairs.map((p) => [data.names[0][agents[0][p]], data.names[1][agents[1][p]], ranks[0][p], ranks[1][p]]);
  return `\ufeff${[data.headings, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}

listeners.push(() => {
  drawTable();
  if (view.chosen) showAgent(...view.chosen);
});
