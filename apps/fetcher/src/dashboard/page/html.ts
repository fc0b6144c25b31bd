export const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
  <rect width="32" height="32" rx="8" fill="#0b84d8"/>
  <path d="M5 10h8c6 0 4 7 10 7h4M5 16h6c6 0 4 7 10 7h6" fill="none" stroke="#fff"
    stroke-width="2.6" stroke-linecap="round"/>
</svg>`;

const chart = (id: string, title: string, unit: string): string => /* HTML */ `
  <section id="${id}">
    <header>
      <h2>${title} <small>${unit}</small></h2>
      <div class="legend"></div>
    </header>
    <div class="plot" role="img" aria-label="${title} over the last minute"></div>
  </section>
`;

/** It holds no data: the script puts that in, as text. */
export const HTML = /* HTML */ `<!doctype html>
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>weir-fetch</title>
      <link rel="icon" href="/icon.svg" />
      <link rel="stylesheet" href="/uplot.css" />
      <link rel="stylesheet" href="/page.css" />
      <script defer src="/uplot.js"></script>
      <script type="module" src="/page.js"></script>
    </head>
    <body>
      <header>
        <img src="/icon.svg" alt="" width="32" height="32" />
        <h1>weir-fetch</h1>
        <span id="status" class="badge" role="status">Connecting</span>
        <dl>
          <div>
            <dt>Fetched</dt>
            <dd id="succeeded">0</dd>
          </div>
          <div>
            <dt>Received</dt>
            <dd id="bytes">0</dd>
          </div>
          <div>
            <dt>Retries</dt>
            <dd id="retries">0</dd>
          </div>
          <div>
            <dt>Failed</dt>
            <dd id="failed">0</dd>
          </div>
        </dl>
      </header>
      <main>
        ${chart('workers', 'Workers', 'against the limit')} ${chart('queue', 'Queue depth', 'URLs')}
        ${chart('throughput', 'Throughput', 'a second')}
        ${chart('latency', 'Latency', 'ms a request')}
        <section>
          <header>
            <h2>Hosts <small>and their breakers</small></h2>
            <span id="breakers" class="muted"></span>
          </header>
          <ul id="hosts" data-empty="No host yet." tabindex="0" aria-label="Hosts"></ul>
          <p id="hosts-note" class="muted"></p>
        </section>
        <section>
          <header><h2>Recent failures</h2></header>
          <ul
            id="failures"
            data-empty="None so far."
            tabindex="0"
            aria-label="Recent failures"
          ></ul>
        </section>
      </main>

      <template id="host">
        <li>
          <div class="what"><strong></strong><span class="muted"></span></div>
          <span class="running muted"></span>
          <span class="badge"></span>
        </li>
      </template>
      <template id="buttons">
        <div class="buttons" role="group">
          <button value="slow">Slow</button>
          <button value="throttling">Throttle</button>
          <button value="down">Break</button>
          <button value="healthy">Heal</button>
        </div>
      </template>
      <template id="failure">
        <li>
          <div class="what"><strong></strong><span class="muted"></span></div>
          <span class="when muted"></span>
          <span class="badge"></span>
        </li>
      </template>
    </body>
  </html>`;
