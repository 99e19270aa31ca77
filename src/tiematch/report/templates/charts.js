// The charts come drawn; this keeps their bars true to the matching on show.
function setBars(chart, bars) {
  chart.querySelectorAll(".bar").forEach((group, i) => {
    const { label, share, text } = bars[i];
    const filled = group.querySelector(".filled");
    filled.setAttribute("width", share * filled.dataset.full);
    group.querySelector(".value").textContent = text;
    if (label) group.querySelector(".label").textContent = label.length > 14 ? `${label.slice(0, 13)}…` : label;
  });
}

function rankBars(side) {
  const ranks = state.pairs.map((pair) => data.pairs.ranks[side][pair]);
  const times = data.bands[side].map(([first, last]) => ranks.filter((r) => first <= r && r <= last).length);
  if (!side && data.unlisted.length) times.push(ranks.filter((r) => !r).length);
  times.push(state.held[side].filter((held, agent) => !held.length && data.capacities[side][agent]).length);
  return times.map((n) => ({ share: n / Math.max(1, ...times), text: number(n) }));
}

function seatBars() {
  const { side, bars, totals } = data.seats;
  const seats = data.capacities[side];
  const free = (agent) => seats[agent] - state.held[side][agent].length;
  const bar = (label, held, room) => ({ label, share: held / Math.max(1, room), text: `${number(held)} of ${number(room)}` });
  const emptiest = [...seats.keys()].sort((a, b) => free(b) - free(a)).slice(0, bars);
  return [
    ...totals.map(([label, room]) => bar(label, state.pairs.length, room)),
    ...emptiest.map((agent) => bar(opening(side, agent), state.held[side][agent].length, seats[agent])),
  ];
}

listeners.push(() => {
  const charts = document.querySelectorAll("#charts svg");
  [rankBars(0), rankBars(1), seatBars()].forEach((bars, i) => setBars(charts[i], bars));
});
