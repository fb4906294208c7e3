/** @typedef {{ name: string, colour: string, points: [bits: number, seconds: number][] }} Series */

const [WIDTH, HEIGHT] = [760, 440];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, WIDTH - 24, 48, HEIGHT - 52];
const TIME_LABELS = ["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s", "1000 s"];

/** @param {number} first @param {number} last @param {number} step @returns {number[]} */
const range = (first, last, step) => Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);

/** @param {number} x @param {number} y @param {string} content @param {string} [attributes] @returns {string} */
const text = (x, y, content, attributes = 'text-anchor="middle"') =>
  `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @returns {string} */
const rule = (x1, y1, x2, y2) => `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="#e2e2e2"/>`;

/**
 * The multiples of `step` that enclose the values, and the map from those to the pixels `from` to `to`.
 * @param {number[]} values @param {number} step @param {number} from @param {number} to
 */
function axis(values, step, from, to) {
  const low = step * Math.floor(Math.min(...values) / step);
  const high = step * Math.ceil(Math.max(...values) / step);
  const place = (/** @type {number} */ value) => Math.round(from + ((to - from) * (value - low)) / (high - low));
  return { ticks: range(low, high, step), place };
}

/** Time against p, both on logarithmic axes. @param {string} title @param {Series[]} series @returns {string} */
export function logLogPlot(title, series) {
  const all = series.flatMap(({ points }) => points);
  const [bits, decades] = [all.map(([bits]) => bits), all.map(([, seconds]) => Math.log10(seconds))];
  const [x, y] = [axis(bits, 4, LEFT, RIGHT), axis(decades, 1, BOTTOM, TOP)];
  const curves = series.flatMap(({ name, colour, points }, i) => {
    const pixels = points.map(([bits, seconds]) => [x.place(bits), y.place(Math.log10(seconds))]);
    const legend = BOTTOM - 14 - 20 * (series.length - 1 - i);
    return [
      `<polyline points="${pixels.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...pixels.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${colour}"/>`),
      text(RIGHT - 10, legend, name, `text-anchor="end" font-weight="bold" fill="${colour}"`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(WIDTH / 2, 26, title, 'text-anchor="middle" font-size="16"'),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, "p", 'text-anchor="middle" font-style="italic"'),
    ...x.ticks.map((tick) => rule(x.place(tick), TOP, x.place(tick), BOTTOM)),
    ...y.ticks.map((tick) => rule(LEFT, y.place(tick), RIGHT, y.place(tick))),
    ...x.ticks.map((tick) => text(x.place(tick), BOTTOM + 22, `2<tspan dy="-6" font-size="10">${tick}</tspan>`)),
    ...y.ticks.map((tick) => text(LEFT - 8, y.place(tick) + 4, TIME_LABELS[tick + 6], 'text-anchor="end"')),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
