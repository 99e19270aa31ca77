// The rotation order and the lattice of classes, as buttons.
function closure(rotation, from, to) {
  const next = Array.from({ length: lattice.rotations }, () => []);
  from.forEach((tail, arc) => next[tail].push(to[arc]));
  const reached = new Set([rotation]);
  for (const node of reached) for (const other of next[node]) reached.add(other);
  return reached;
}

function toggle(rotation) {
  const applied = [...(state.applied ?? [])];
  if (state.applied?.has(rotation)) {
    const undone = closure(rotation, lattice.earlier, lattice.later);
    show(applied.filter((other) => !undone.has(other)));
  } else {
    show([...applied, ...closure(rotation, lattice.later, lattice.earlier)]);
  }
}

const isShown = (rotations) => state.applied?.size === rotations.length && rotations.every((r) => state.applied.has(r));

function asButtons(selector, press, isPressed) {
  document.querySelectorAll(selector).forEach((node, index) => {
    node.setAttribute("role", "button");
    node.setAttribute("tabindex", index ? -1 : 0);
    node.onclick = () => press(index);
    node.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      press(index);
    };
    node.onfocus = node.onmouseenter = () => {
      document.getElementById("rotation-detail").textContent = node.querySelector("title").textContent;
    };
    listeners.push(() => node.setAttribute("aria-pressed", Boolean(isPressed(index))));
  });
}

if (lattice) {
  const presets = { left: [], egalitarian: lattice.egalitarian, right: [...Array(lattice.rotations).keys()] };
  asButtons("[data-rotation]", toggle, (rotation) => state.applied?.has(rotation));
  asButtons("[data-class]", (i) => show(lattice.classes[i]), (i) => isShown(lattice.classes[i]));
  for (const button of document.querySelectorAll("[data-go]")) {
    const preset = presets[button.dataset.go];
    button.onclick = () => show(preset);
    listeners.push(() => button.setAttribute("aria-pressed", preset ? isShown(preset) : state.isReported));
  }
  listeners.push(() => {
    const banner = document.getElementById("showing");
    banner.hidden = state.isReported;
    if (state.isReported) return;
    const rotations = counted(lattice.rotations, "rotation", "rotations");
    banner.textContent = `Not the reported matching: ${number(state.applied.size)} of ${rotations} applied. Changed rows are orange.`;
  });
  const fit = document.getElementById("fit");
  if (fit) fit.onchange = () => document.getElementById("order").classList.toggle("fit", fit.checked);
  const first = document.querySelector("[data-rotation]");
  if (first) {
    const frame = document.getElementById("order");
    frame.scrollLeft = first.getBoundingClientRect().x - frame.getBoundingClientRect().x - frame.clientWidth / 3;
  }
}
