// The operations of Operations.cs, through the Node sender. It prints the microseconds of each as JSON.
//   node wide.mjs URL KEY PREFIX CALLERS PLAYERS LETTERS SECONDS
import { Embers } from '../../../clients/js/dist/sender/index.js';

const [url, key, prefix, callers, players, letters, seconds] = process.argv.slice(2);
const embers = new Embers(url, key);
const text = 'Ember light. '.repeat(letters).slice(0, letters);
const line = (id) => ({ id, markup: '<wave>{text}', args: { text } });
const step = () => [[{ markup: '{text}<prompt/>', args: { text } }]];

const operations = {
  send: (player, id) => player.send(line(id)),
  update: (player, id) => player.update(id, { markup: '<wave>{text}', args: { text } }),
  args: (player, id) => player.changeArgs(id, { text: `${Math.random()}${text}` }),
  screen: (player) => player.screen(),
  outcome: (player, id) => player.outcome(id),
  'send+close': (player, id) => Promise.all([player.send(line(id)), player.close(id)]),
  endedOutcome: (player, id) => player.outcome(id),
  'ask+reveal+screen+answer': async (player, id) => {
    await Promise.all([player.send({ ...line(id), markup: '{text} <choice id=yes>Yes</choice>' }), player.completeReveal(id)]);
    const { messages } = await player.screen();
    await player.answer(id, 'yes', { opening: messages.find((shown) => shown.id === id).opening });
  },
  'queue+stop': (player, id) => Promise.all([player.channel(id).enqueue(step()), player.channel(id).stop()]),
  replace: (player, id) => player.channel(id).enqueue(step(), { mode: 'replace', checkpoint: text }),
  checkpoint: (player, id) => player.channel(id).checkpoint(),
  channels: (player) => player.channels(),
  'pause+resume': (player, id) => Promise.all([player.channel(id).pause(), player.channel(id).resume()]),
  clear: (player, id) => player.channel(id).clear(),
  'join+leave': (player, id) => Promise.all([player.join(id), player.leave(id)]),
  feed: () => embers.readFeed({ after: 'now' }),
  'label+count+takeBack': async (player, id) => {
    await player.send({ ...line(id), label: id });
    await embers.countLabel(id);
    await embers.takeBackLabel(id);
  },
  'send+closeAll': (player, id) => Promise.all([player.send(line(id)), player.closeAll()]),
  'send+erase': (player, id) => Promise.all([player.send(line(id)), player.erase()]),
};

async function microsecondsOf(operation) {
  const start = performance.now();
  let count = 0;
  await Promise.all(Array.from({ length: callers }, async (_, caller) => {
    do {
      await operation(embers.player(`${prefix}${caller % players}`), `${prefix}${caller}`);
      count++;
    } while (performance.now() - start < seconds * 1000);
  }));
  return (performance.now() - start) * 1000 / count;
}

await microsecondsOf(operations.send);
const times = {};
for (const [name, operation] of Object.entries(operations)) {
  times[name] = await microsecondsOf(operation);
}
console.log(JSON.stringify(times));
