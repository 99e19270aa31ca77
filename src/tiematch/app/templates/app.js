"use strict";
// The server holds all the state. This sends forms without leaving the page, so that focus, scroll
// and typing stay as they were; sends dropped files; and follows a search.

let isBusy = false;

const fields = () => [...document.querySelectorAll("main :is(input, select, textarea):not([type=hidden], [type=file])")];
const formKey = (form) => [form?.getAttribute("action"), form?.elements.sentence?.value].join();
const keyOf = (own) => own.id || [formKey(own.form), own.name, own.tagName === "BUTTON" ? own.value || own.textContent : own.getAttribute("href")].join();

function isEdited(field) {
  if (field.type === "checkbox") return field.checked !== field.defaultChecked;
  if (field.tagName !== "SELECT") return field.value !== field.defaultValue;
  return field.selectedIndex !== Math.max(0, [...field.options].findIndex((option) => option.defaultSelected));
}

// Puts the page of a response in place of this one. `spent` is a form whose typing has been used.
async function show(response, { spent, then } = {}) {
  const text = await response.text();
  if (!response.ok) return say(text);
  const address = new URL(response.url);
  const hasFailed = address.searchParams.has("failed");
  address.searchParams.delete("failed");
  const isSamePage = address.pathname === location.pathname && address.searchParams.get("name") === new URL(location).searchParams.get("name");
  const typed = new Map(fields().filter((own) => isEdited(own) && (hasFailed || own.form !== spent)).map((own) => [keyOf(own), own]));
  const opened = [...document.querySelectorAll("details[open][id]")].map((own) => own.id);
  const [focused, wasWaiting] = [keyOf(document.activeElement), document.querySelector("#waiting")?.textContent];
  const fresh = new DOMParser().parseFromString(text, "text/html");
  document.title = fresh.title;
  document.body.replaceChildren(...fresh.body.children);
  history[isSamePage ? "replaceState" : "pushState"](null, "", address);
  if (isSamePage) {
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    for (const field of fields()) {
      const old = typed.get(keyOf(field));
      if (old) Object.assign(field, field.type === "checkbox" ? { checked: old.checked } : { value: old.value });
    }
  } else scrollTo(0, 0);
  const waiting = document.querySelector("#waiting");
  const same = isSamePage && [...document.querySelectorAll("main :is(a, button, input, select, textarea, summary)")].find((own) => keyOf(own) === focused);
  if (waiting && waiting.textContent !== wasWaiting) waiting.focus();
  else if (then) document.getElementById(then)?.focus();
  else (same || document.querySelector("main")).focus({ preventScroll: true });
}

function say(text) {
  document.getElementById("message")?.remove();
  const box = Object.assign(document.createElement("p"), { id: "message", className: "box fault", role: "alert", textContent: text });
  document.querySelector("main").prepend(box);
}

async function go(address, request, options) {
  if (isBusy) return;
  isBusy = true;
  document.body.classList.add("busy");
  try {
    await show(await fetch(address, request), options);
  } catch {
    say("tiematch is no longer running. All that you did before is saved. Start it again to go on.");
  } finally {
    isBusy = false;
    document.body.classList.remove("busy");
  }
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  const [address, body] = [form.getAttribute("action"), new FormData(form, event.submitter)];
  event.preventDefault();
  if (form.getAttribute("method") === "post") go(address, { method: "POST", body }, { spent: form });
  else go(`${address}?${new URLSearchParams(body)}`, {}, { spent: form });
});

// The second half of a double click on a button would land on the page that the first one brought.
let beganOnButton = false;
const isEcho = (event) => event.detail > 1 && beganOnButton;
document.addEventListener("mousedown", (event) => {
  if (event.detail === 1) beganOnButton = Boolean(event.target.closest("button"));
  if (isEcho(event)) event.preventDefault();
});
document.addEventListener("click", (event) => {
  if (isEcho(event)) return event.preventDefault();
  if (event.target.id === "print") print();
  const link = event.target.closest("a[data-here]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (link.id.match(/^(before|after)-/) && fields().some((own) => isEdited(own) && own.form === link.closest("form"))) {
    say("Save what you have typed first.");
  } else go(link.href, {}, { then: link.dataset.then });
});

addEventListener("popstate", () => location.reload());
addEventListener("beforeunload", (event) => {
  const isUnsaved = (own) => isEdited(own) && own.name !== "who" && own.closest("form[action$='set_seats'], form[action$='set_letter']");
  if (fields().some(isUnsaved)) event.preventDefault();
});

let previews = 0;
async function preview(event) {
  const form = event.target.closest("form[data-preview]");
  const isBlank = [...(form?.elements ?? [])].some((own) => own.required && !own.value);
  if (!form || isBlank) return;
  const turn = ++previews;
  await new Promise((done) => setTimeout(done, 150));
  if (turn !== previews) return;
  const text = await (await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) })).text();
  if (turn === previews) form.querySelector("output").textContent = text;
}
document.addEventListener("input", preview);
document.addEventListener("focusin", preview);

document.addEventListener("change", (event) => {
  if (event.target.id === "files" && event.target.files.length) event.target.form.requestSubmit();
});
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    const input = document.getElementById("files");
    if (kind === "drop" && !input) say("Files go on the Files page.");
    if (kind === "drop" && input) {
      input.files = event.dataTransfer.files;
      input.form.requestSubmit();
    }
  });
}

async function follow(shown) {
  let found = shown;
  try {
    if (document.getElementById("running") && !isBusy) {
      const progress = await (await fetch("progress")).json();
      const isNew = progress.share === null || (progress.found !== shown && location.pathname.endsWith("/choose"));
      if (isNew && !isBusy) {
        // A click may come meanwhile, and its page is then the newer.
        const [box, response] = [document.getElementById("running"), await fetch(location.href)];
        if (box?.isConnected && !isBusy) await show(response);
        found = progress.found;
      } else document.getElementById("share")?.setAttribute("value", 100 * progress.share);
    }
    setTimeout(follow, 200, found);
  } catch {
    say("tiematch is no longer running. All that you did before is saved. Start it again to go on.");
  }
}
follow(-1);
