'use strict';
// Names and messages come from users, so they only ever go into textContent.

const AT_ONCE = 2;
const TRIES_WHEN_BUSY = 30;
const byId = id => document.getElementById(id);
const cards = [];
const waiting = new Set();
let running = 0;

// Not a relative address: fetch refuses one if the page's own holds a password.
const address = (route, query) =>
  `${new URL(route, location.origin + location.pathname)}?${new URLSearchParams(query)}`;

async function call(route, query, file) {
  for (let tries = 1; ; tries++) {
    const reply = await fetch(address(route, query), file && {method: 'POST', body: file.slice()});
    if (reply.status !== 503 || tries === TRIES_WHEN_BUSY) {
      return reply;
    }
    await new Promise(wake => setTimeout(wake, 1000 * (reply.headers.get('Retry-After') || 1)));
  }
}

const models = call('v1/models', {}).then(reply => reply.json()).then(list => {
  byId('metric').append(...list.models.map(each => new Option(each.model, each.model)));
  return list.models;
});

// A browser cannot draw every format that Fovea reads; the figure then stays hidden.
async function draw(figure, blob) {
  const image = figure.querySelector('img');
  image.src = URL.createObjectURL(blob);
  figure.hidden = !await image.decode().then(() => true, () => false);
}

function show(part, row, model) {
  const scored = row.status === 'ok';
  part('.score').textContent = scored ? row.score.toFixed(1) : '–';
  part('.error').textContent = row.error || '';
  part('meter').hidden = !scored;
  part('.causes').replaceChildren(...(row.causes || []).map(
    cause => Object.assign(document.createElement('li'), {textContent: cause})));
  part('.facts').textContent = '';
  if (scored) {
    Object.assign(part('meter'), {min: model.low, max: model.high, value: row.score});
    part('.facts').textContent = [
      `${+model.low.toFixed(1)} to ${+model.high.toFixed(1)}, ${model.better} is better`,
      `${row.width}×${row.height} pixels`,
      ...row.causes && !row.causes.length ? ['no fault found'] : [],
    ].join(' · ');
  }
}

async function measure({file, element}) {
  const part = selector => element.querySelector(selector);
  try {
    const model = (await models)[byId('metric').selectedIndex];
    const view = byId('view').value;
    const query = {name: file.name, metric: model.model, explain: true, ...view && {view}};
    const row = await (await call('v1/score', query, file)).json();
    show(part, row, model);
    if (row.status === 'ok' && part('.map').hidden) {
      await draw(part('.picture'), file);
      const map = await call('v1/map', {kind: 'sharpness', name: file.name}, file);
      if (map.ok) {
        await draw(part('.map'), await map.blob());
      }
    }
  } catch (failure) {
    show(part, {error: `The file cannot be read, or the server did not answer: ${failure.message}`});
  }
}

async function work() {
  running++;
  for (let card; (card = [...waiting].find(each => !each.busy)); ) {
    waiting.delete(card);
    card.busy = true;
    await measure(card);
    card.busy = false;
    card.element.setAttribute('aria-busy', waiting.has(card));
  }
  running--;
}

function queue(some) {
  for (const card of some) {
    card.element.setAttribute('aria-busy', true);
    waiting.add(card);
  }
  for (let free = AT_ONCE - running; free > 0; free--) {
    work();
  }
}

function add(files) {
  const added = [...files].map(file => {
    const element = byId('card').content.firstElementChild.cloneNode(true);
    element.querySelector('h2').textContent = file.name;
    return {file, element};
  });
  byId('cards').prepend(...added.map(card => card.element));
  cards.unshift(...added);
  queue(added);
}

byId('files').addEventListener('change', event => {
  add(event.target.files);
  event.target.value = '';
});
for (const id of ['metric', 'view']) {
  byId(id).addEventListener('change', () => queue(cards));
}
addEventListener('paste', event => add(event.clipboardData.files));
for (const kind of ['dragover', 'dragleave', 'drop']) {
  addEventListener(kind, event => {
    event.preventDefault();
    byId('drop').classList.toggle('over', kind === 'dragover');
  });
}
addEventListener('drop', event => add(event.dataTransfer.files));
