// One agent's list, with the result and the reasons that Python worked out.
function listOf(side, agent) {
  const { start, partner, rank } = data.lists[side];
  const ranks = new Map();
  for (let at = start[agent]; at < start[agent + 1]; at++) {
    if (!ranks.has(partner[at])) ranks.set(partner[at], rank[at]);
  }
  for (const [person, place] of side ? [] : data.unlisted) if (person === agent) ranks.delete(place);
  return ranks;
}

function account(side, agent) {
  const key = state.isReported ? "reported" : [...state.applied].sort((a, b) => a - b).join();
  const lines = data.accounts.of[key]?.[side]?.[agent];
  const filled = ([form, ...numbers]) =>
    data.accounts.forms[form].replace(/[\x01\x02]/g, (gap) => (gap === "\x01" ? called(side, agent) : numbers.shift()));
  if (lines) return lines.map(filled);
  const command = state.isReported ? "The command tiematch why gives them." : "Save this matching, and give it to tiematch why with --matching.";
  return ["", `The page has no room for these reasons. ${command}`];
}

function listElement(side, agent) {
  const partners = new Set(state.held[side][agent].map((pair) => partnerOf(side, pair)));
  const list = element("ol");
  for (const [choice, rank] of listOf(side, agent)) {
    if (list.lastChild?.value === rank) list.lastChild.append(", ");
    else list.append(element("li", "", { value: rank }));
    const className = partners.has(choice) ? "held" : "";
    list.lastChild.append(element("span", called(1 - side, choice), { className }));
  }
  return list;
}

function showAgent(side, agent) {
  if (!data.lists) return;
  const [result, ...reasons] = account(side, agent);
  const why = element("ul", "", { id: "why" });
  for (const line of reasons) why.append(element("li", line));
  document.getElementById("agent").replaceChildren(
    element("h3", opening(side, agent)),
    element("p", result, { id: "result" }),
    element("h3", "Why nothing better"),
    why,
    element("h3", "The list, with a tie on one line"),
    listElement(side, agent),
  );
}
