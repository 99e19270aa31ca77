// Wire up the controls, and show the reported matching.

// A long run of buttons is one tab stop; the arrow keys move within it.
function arrowKeys(container, selector) {
  container?.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Home: -Infinity, End: Infinity }[event.key];
    const items = [...container.querySelectorAll(selector)];
    if (!step || !items.includes(event.target)) return;
    event.preventDefault();
    const next = items[Math.max(0, Math.min(items.length - 1, items.indexOf(event.target) + step))];
    for (const item of items) item.setAttribute("tabindex", item === next ? 0 : -1);
    next.focus();
  });
}

arrowKeys(document.getElementById("order"), "[data-rotation]");
arrowKeys(document.getElementById("classes"), "[data-class]");
arrowKeys(document.querySelector("#table tbody"), "button");

for (const radio of document.getElementsByName("side")) {
  radio.onchange = () => {
    Object.assign(view, { side: Number(radio.value), column: null, rows: FIRST_ROWS });
    drawTable();
  };
}
document.getElementById("search").oninput = () => drawTable();
document.getElementById("more").onclick = () => drawTable((view.rows *= 2));
document.getElementById("save").onclick = () => {
  const href = URL.createObjectURL(new Blob([csv()], { type: "text/csv" }));
  element("a", "", { href, download: "matching.csv" }).click();
};
addEventListener("beforeprint", () => drawTable(Math.max(view.rows, MOST_PRINTED_ROWS)));
addEventListener("afterprint", () => drawTable());
show();
