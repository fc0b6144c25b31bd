export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f3f5f8; --card: #ffffff; --line: #e3e8ef; --text: #17212e; --muted: #5f6d80;
  --blue: #0b7fd0; --violet: #7651d6; --green: #12805a; --amber: #b06400; --red: #cf3345;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0c1118; --card: #141b25; --line: #243040; --text: #e7edf5; --muted: #8e9db1;
    --blue: #45b1ff; --violet: #b197ff; --green: #3ed19b; --amber: #ffbd52; --red: #ff7080;
  }
}

* { box-sizing: border-box; margin: 0; }
body {
  max-width: 1500px; margin: auto; padding: 18px 24px 24px;
  background: var(--page); color: var(--text);
  font: 14px/1.4 system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif;
  font-variant-numeric: tabular-nums;
}
header { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; }
h1 { font-size: 20px; letter-spacing: -0.02em; }
h2 { margin-right: auto; font-size: 15px; }
small, dt, .muted { color: var(--muted); font-size: 12px; font-weight: 400; }
small { margin-left: 4px; }
dl { display: flex; gap: 32px; margin-left: auto; text-align: right; }
dd { font-size: 20px; font-weight: 600; line-height: 1.15; white-space: nowrap; }

main {
  display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 14px; margin-top: 16px;
}
section {
  padding: 14px 16px 10px; border: 1px solid var(--line); border-radius: 12px;
  background: var(--card);
}
.plot { height: 180px; margin-top: 6px; }
.legend { display: flex; gap: 16px; color: var(--muted); font-size: 12px; }
.legend b { margin-left: 6px; color: var(--tone); font-size: 17px; }
.legend span::before {
  content: ''; display: inline-block; width: 12px; margin: 0 6px 3px 0;
  border-top: 3px solid var(--tone); border-radius: 2px;
}
.u-hz .u-cursor-x { border-right: 1px solid var(--muted); }

ul { max-height: 204px; margin-top: 8px; padding: 0; overflow-y: auto; }
ul:empty::before {
  content: attr(data-empty); display: block; padding: 56px; color: var(--muted); text-align: center;
}
li {
  display: flex; align-items: center; gap: 6px 12px; padding: 7px 0;
  border-top: 1px solid var(--line);
}
.what { flex: 1; min-width: 100px; }
.what > * { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
strong { font-weight: 600; }
.running, .when { white-space: nowrap; }
#hosts-note:not(:empty) { padding: 10px 0 4px; border-top: 1px solid var(--line); }

.badge {
  padding: 3px 10px; border-radius: 99px; color: var(--tone, var(--muted));
  background: color-mix(in srgb, currentColor 13%, transparent);
  font-size: 12px; font-weight: 600; text-align: center; white-space: nowrap;
}
li .badge { min-width: 76px; }
[data-state='Live'], [data-state='closed'], [value='healthy'] { --tone: var(--green); }
[data-state='half-open'], [data-state='paused'], [data-state='retried'],
[value='slow'], [value='throttling'] { --tone: var(--amber); }
[data-state='Disconnected'], [data-state='open'], [data-state='failed'],
[value='down'] { --tone: var(--red); }

.buttons { display: flex; gap: 4px; }
button {
  padding: 5px 10px; border: 1px solid var(--line); border-radius: 7px;
  background: none; color: inherit; font: inherit; font-size: 13px; cursor: pointer;
}
button:hover, button[aria-pressed='true'] { border-color: var(--tone); color: var(--tone); }
button[aria-pressed='true'] { background: color-mix(in srgb, currentColor 13%, transparent); }
button:disabled { opacity: 0.4; pointer-events: none; }

@media (max-width: 1100px) {
  main { grid-template-columns: minmax(0, 1fr); }
}
@media (max-width: 600px) {
  body { padding: 12px; }
  dl { width: 100%; justify-content: space-between; gap: 8px; margin-top: 8px; text-align: left; }
  ul { max-height: 320px; }
  #hosts li { flex-wrap: wrap; }
  .buttons, button { width: 100%; }
}
`;
