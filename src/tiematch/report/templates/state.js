// The matching on show. Sides are 0 (left) and 1 (right); a pair is its place in data.pairs.
const data = JSON.parse(document.getElementById("data").textContent);
const lattice = data.lattice;
const state = { applied: null, pairs: [], held: [], spare: [], isReported: true };
const listeners = [];

const number = (n) => n.toLocaleString("en-US");
const counted = (n, one, many) => `${number(n)} ${n === 1 ? one : many}`;
const spoken = (form) => (side, agent) => data.spoken[side][agent]?.[form] ?? data.names[side][agent];
const [displayed, called, opening] = [0, 1, 2].map(spoken);
const partnerOf = (side, pair) => data.pairs.agents[1 - side][pair];

function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

function byAgent(pairs) {
  return [0, 1].map((side) => {
    const own = data.names[side].map(() => []);
    const rank = data.pairs.ranks[side];
    for (const pair of pairs) own[data.pairs.agents[side][pair]].push(pair);
    for (const list of own) list.sort((p, q) => !rank[p] - !rank[q] || rank[p] - rank[q]);
    return own;
  });
}

// A block is present from the rotation that it enters with (-1: the start) to the one it leaves with.
function presentPositions(applied) {
  const positions = [];
  lattice.enter.forEach((enter, block) => {
    if ((enter < 0 || applied.has(enter)) && !applied.has(lattice.leave[block])) {
      for (let at = lattice.start[block]; at < lattice.start[block + 1]; at++) positions.push(at);
    }
  });
  return positions;
}

// With no argument, the reported matching; else the matching of a closed set of rotations.
function show(rotations) {
  const applied = rotations ?? lattice?.reported;
  state.applied = applied ? new Set(applied) : null;
  const positions = state.applied ? presentPositions(state.applied) : [];
  state.pairs = rotations
    ? positions.filter((at) => lattice.held[at]).map((at) => lattice.pair[at]).sort((p, q) => p - q)
    : data.reported;
  const chosen = new Set(state.pairs);
  state.isReported = chosen.size === data.reported.length && data.reported.every((p) => chosen.has(p));
  state.held = byAgent(state.pairs);
  state.spare = byAgent(positions.map((at) => lattice.pair[at]).filter((pair) => !chosen.has(pair)));
  for (const listener of listeners) listener();
}
