const CHARTS = `
const CHARTS = {
  workers: [
    { key: 'running', label: 'running', tone: 'blue', filled: true },
    { key: 'limit', label: 'limit', tone: 'amber', stepped: true },
  ],
  queue: [{ key: 'waiting', label: 'waiting', tone: 'violet', filled: true }],
  throughput: [
    { key: 'fetched', label: 'fetched', tone: 'green', filled: true },
    { key: 'errors', label: 'errors', tone: 'red' },
  ],
  latency: [
    { key: 'p50', label: 'median', tone: 'blue', filled: true },
    { key: 'p95', label: '95th percentile', tone: 'violet' },
  ],
};
const FONT = '11px ' + getComputedStyle(document.body).fontFamily;
const colour = (name) => getComputedStyle(document.body).getPropertyValue('--' + name).trim();
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 2 });

/** A dashed line where each button was pressed. The newest labels get the room on two rows. */
function drawMarks({ ctx, bbox }, marks, xOf) {
  const ratio = devicePixelRatio;
  ctx.save();
  ctx.font = FONT.replace('11', 11 * ratio);
  ctx.fillStyle = ctx.strokeStyle = colour('muted');
  ctx.lineWidth = ratio;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  ctx.setLineDash([3 * ratio, 3 * ratio]);
  const freeUpTo = [Infinity, Infinity];
  for (const { at, label } of marks.toReversed()) {
    const x = Math.round(xOf(at));
    if (x < bbox.left) break;
    const { width } = ctx.measureText(label);
    const left = Math.min(x + 4 * ratio, ctx.canvas.width - width);
    const row = freeUpTo.findIndex((edge) => left + width < edge);
    const top = row * 12 * ratio;
    ctx.beginPath();
    ctx.moveTo(x, row < 0 || left < x ? bbox.top : top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    if (row < 0) continue;
    ctx.fillText(label, left, top);
    freeUpTo[row] = left - 8 * ratio;
  }
  ctx.restore();
}

/** Returns the function that shows a snapshot. Time runs in seconds before now. */
function createChart([id, lines]) {
  const holder = $('#' + id + ' .plot');
  const values = lines.map(({ label, tone }) => {
    const item = $('#' + id + ' .legend').appendChild(document.createElement('span'));
    item.style.setProperty('--tone', 'var(--' + tone + ')');
    item.append(label);
    return item.appendChild(document.createElement('b'));
  });
  const showValues = ({ data, cursor }) =>
    values.forEach((element, line) => {
      const value = data[line + 1]?.at(cursor.idx ?? -1) ?? null;
      setText(element, value === null ? '–' : number(value < 10 ? value : Math.round(value)));
    });

  let shown = { now: 0, span: 60, marks: [] };
  const size = () => ({ width: holder.clientWidth, height: holder.clientHeight });
  const axis = { font: FONT, stroke: () => colour('muted'), ticks: { show: false } };
  const options = {
    ...size(),
    padding: [24, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, sync: { key: 'all' } },
    scales: {
      x: { time: false, range: () => [-shown.span, 0] },
      y: { range: (_, min, max) => [0, Math.max(4, max * 1.08)] },
    },
    axes: [
      {
        ...axis, size: 24, space: 60, incrs: [10, 20, 30], grid: { show: false },
        values: (_, ticks) => ticks.map((tick) => (tick ? '−' + -tick + ' s' : 'now')),
      },
      {
        ...axis, size: 42, space: 26, grid: { stroke: () => colour('line'), width: 1 },
        values: (_, ticks) => ticks.map(short.format),
      },
    ],
    series: [{}, ...lines.map(({ tone, filled, stepped }) => ({
      width: 1.75,
      stroke: () => colour(tone),
      fill: filled && (() => colour(tone) + '26'),
      points: { show: false },
      ...(stepped && { paths: uPlot.paths.stepped({ align: 1 }) }),
    }))],
    hooks: {
      draw: [(u) => drawMarks(u, shown.marks, (at) => u.valToPos(at - shown.now, 'x', true))],
      setCursor: [showValues],
      setData: [showValues],
    },
  };
  const plot = new uPlot(options, [[], ...lines.map(() => [])], holder);
  new ResizeObserver(() => plot.setSize(size())).observe(holder);

  return (snapshot) => {
    const { points, now } = (shown = snapshot);
    const columns = lines.map(({ key }) => points.map((point) => point[key]));
    plot.setData([points.map(({ at }) => at - now), ...columns]);
  };
}
`;

const LISTS = `
/** Rows are kept, so that a button is never replaced under the pointer. */
function showRows(list, template, items, show) {
  while (list.children.length > items.length) list.lastChild.remove();
  items.forEach((item, index) => show(list.children[index] ?? list.appendChild(copy(template)), item));
}

function showWhat(row, title, detail) {
  setText($('strong', row), title);
  setText($('.what span', row), detail);
  $('.what', row).title = title + ' ' + detail;
}

function showHost(row, { origin, breaker, paused, running, name, behaviour }) {
  showWhat(row, name ?? origin, name ? origin.replace('http://', '') : '');
  setText($('.running', row), running + ' running');
  setBadge($('.badge', row), paused && breaker === 'closed' ? 'paused' : breaker);
  if (!name) return;
  const group = $('.buttons', row) ?? row.appendChild(copy('#buttons'));
  group.ariaLabel = name;
  for (const button of group.children) {
    button.ariaPressed = button.value === behaviour;
    button.onclick = () =>
      fetch('/origins/' + name + '/' + button.value, { method: 'POST' }).catch(disconnected);
  }
}

function showLists({ hosts, hostsLeftOut, breakers, failures, now }) {
  showRows($('#hosts'), '#host', hosts, showHost);
  const states = Object.entries(breakers).filter(([, count]) => count > 0);
  setText($('#breakers'), states.map(([state, count]) => number(count) + ' ' + state).join(' · '));
  let note = '';
  if (hosts[0]?.name) note = 'Make trouble for an origin, and watch the pool adapt.';
  if (hostsLeftOut) note = 'And ' + number(hostsLeftOut) + ' more. Those in trouble come first.';
  setText($('#hosts-note'), note);

  showRows($('#failures'), '#failure', failures, (row, { at, url, error, retried, times }) => {
    showWhat(row, error, url);
    const age = Math.round(now - at);
    const ago = age < 120 ? age + ' s ago' : Math.round(age / 60) + ' min ago';
    setText($('.when', row), (times > 1 ? '×' + number(times) + ' · ' : '') + ago);
    setBadge($('.badge', row), retried ? 'retried' : 'failed');
  });
}
`;

/** Runs in the browser. Whatever comes from a list or a server is set as text, never as markup. */
export const SCRIPT = `
const $ = (selector, within = document) => within.querySelector(selector);
const copy = (template) => $(template).content.firstElementChild.cloneNode(true);
const number = (value) => value.toLocaleString('en', { maximumFractionDigits: 1 });

/** Leaves equal text alone, so that it can be selected. */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function setBadge(element, state) {
  setText(element, (element.dataset.state = state));
}
${CHARTS}${LISTS}
const charts = Object.entries(CHARTS).map(createChart);
let source;
let finished = false;

function showStatus(status) {
  setBadge($('#status'), status);
  for (const button of document.querySelectorAll('button')) button.disabled = status !== 'Live';
}

function disconnected() {
  showStatus('Disconnected');
}

function show(snapshot) {
  const { counts } = snapshot;
  for (const name of ['succeeded', 'retries', 'failed']) setText($('#' + name), number(counts[name]));
  const power = Math.min(4, Math.floor(Math.log10(counts.bytes || 1) / 3));
  const unit = ['B', 'kB', 'MB', 'GB', 'TB'][power];
  setText($('#bytes'), number(counts.bytes / 1000 ** power) + ' ' + unit);
  for (const showChart of charts) showChart(snapshot);
  showLists(snapshot);
  ({ finished } = snapshot);
  showStatus(finished ? 'Finished' : 'Live');
  if (finished) source.close();
}

/** A browser allows only six connections to a server, so a hidden tab gives its own up. */
function connect() {
  source?.close();
  if (document.hidden || finished) return;
  source = new EventSource('/events');
  source.onmessage = ({ data }) => show(JSON.parse(data));
  source.onerror = disconnected;
}

document.addEventListener('visibilitychange', connect);
connect();
`;
