// One agent's list, result and reasons. The sentences, and the logic, are those of reasons.py.
const fill = (key, values = {}) => data.sentences[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const elsewhere = new Set(data.elsewhere[0].map((left, i) => `${left} ${data.elsewhere[1][i]}`));

function listOf(side, agent) {
  const { start, partner, rank } = data.lists[side];
  const ranks = new Map();
  for (let at = start[agent]; at < start[agent + 1]; at++) {
    if (!ranks.has(partner[at])) ranks.set(partner[at], rank[at]);
  }
  return ranks;
}

function cutoff(side, agent) {
  const held = state.held[side][agent];
  return held.length < data.capacities[side][agent] ? Infinity : data.pairs.ranks[side][held.at(-1)];
}

function reason(side, agent, choice, rank) {
  const seats = data.capacities[1 - side][choice];
  const standing = listOf(1 - side, choice).get(agent);
  const theirs = cutoff(1 - side, choice);
  let kind = rank < cutoff(side, agent) ? "blocking" : "level";
  if (!seats) kind = "no seats";
  else if (standing === undefined) kind = "unacceptable";
  else if (standing >= theirs) kind = standing > theirs ? "outranked" : "tie";
  const cause = fill(kind, {
    agent: called(side, agent),
    holders: counted(seats, data.nouns[side], data.plurals[side]),
    others: data.plurals[side],
    cutoff: theirs,
    standing,
  });
  const line = fill("line", { rank, choice: called(1 - side, choice), reason: cause });
  if (!elsewhere.has(side ? `${choice} ${agent}` : `${agent} ${choice}`)) return line;
  return line + fill(data.reportedIsStrong || !state.isReported ? "elsewhere" : "only elsewhere");
}

function account(side, agent) {
  const seats = data.capacities[side][agent];
  const subject = opening(side, agent);
  if (!seats) return [fill("closed", { agent: subject })];
  const partners = new Set(state.held[side][agent].map((pair) => partnerOf(side, pair)));
  const got = [];
  const reasons = [];
  for (const [choice, rank] of listOf(side, agent)) {
    if (partners.has(choice)) got.push(`${called(1 - side, choice)} (rank ${rank})`);
    else if (rank <= cutoff(side, agent)) reasons.push(reason(side, agent, choice, rank));
  }
  const listed = got.length > 1 ? `${got.slice(0, -1).join(", ")} and ${got.at(-1)}` : got[0];
  const result = got.length === seats ? "placed" : got.length ? "spare" : "unplaced";
  if (!reasons.length) reasons.push(fill(got.length ? "nothing better" : "empty list"));
  return [fill(result, { agent: subject, partners: listed }), ...reasons];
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
