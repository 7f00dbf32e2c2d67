/** Seeded inputs for the benchmark. The same size always gives the same bytes. */
import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { seededRandom } from '../samples/random';
import { timeProfileXml, type SyntheticFrame, type SyntheticSample } from '../samples/xctrace-writer';

const FUNCTION_COUNT = 20_000;
const THREAD_COUNT = 8;
const SAMPLES_PER_STACK = 10;
const MEAN_SAMPLES_IN_A_ROW = 20;
const [MIN_DEPTH, MAX_DEPTH] = [20, 60];

/** Each stack leaves an earlier one at a random depth, as real call paths share their callers. Half of the code is system code. */
export function stacks(count: number, random: () => number): SyntheticFrame[][] {
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)];
  const functions = Array.from({ length: FUNCTION_COUNT }, (_, index) => ({
    name: `Module${index % 97}.Type${index % 1013}.method${index}(with:)`,
    path: index % 2 === 0 ? `/Apps/Bench.app/Frameworks/Kit${index % 10}` : `/usr/lib/libsystem_${index % 30}.dylib`,
    source: { file: `/src/Type${index % 1013}.swift`, line: 1 + (index % 400) },
  }));
  const made: SyntheticFrame[][] = [];
  while (made.length < count) {
    const depth = MIN_DEPTH + Math.floor(random() * (MAX_DEPTH - MIN_DEPTH + 1));
    const stack = made.length > 0 ? pick(made).slice(0, 1 + Math.floor(random() * (depth - 1))) : [];
    while (stack.length < depth) stack.push(pick(functions));
    made.push(stack);
  }
  return made;
}

export function xctraceXml(sampleCount: number, stackCount = sampleCount / SAMPLES_PER_STACK): Iterable<string> {
  const random = seededRandom(1);
  const all = stacks(stackCount, random);
  const threads = Array.from({ length: THREAD_COUNT }, (_, index) => ({
    name: index === 0 ? 'Main Thread' : `Worker ${index}`,
    tid: 0x1000 + index,
  }));
  function* samples(): Generator<SyntheticSample> {
    for (let sample = 0; sample < sampleCount; sample++) {
      const stack = Math.floor(random() * all.length);
      yield { time: sample * 250_000, thread: threads[stack % THREAD_COUNT], stack: all[stack] };
    }
  }
  return timeProfileXml({ name: 'Bench', pid: 1 }, samples());
}

export function* foldedStacks(stackCount: number): Generator<string> {
  const random = seededRandom(2);
  for (const stack of stacks(stackCount, random)) {
    yield `${stack.map(({ name }) => name).join(';')} ${1 + Math.floor(random() * 20)}\n`;
  }
}

interface CallNode {
  id: number;
  callFrame: string;
  hitCount: number;
  children: CallNode[];
}

/**
 * As V8 writes it. Each stack adds about 26 nodes, so by default a million samples make 115 MB. A stack lasts some
 * samples, as in a real profile; with a new one for every sample, speedscope takes minutes.
 */
export function* cpuProfile(sampleCount: number, stackCount = sampleCount / 40): Generator<string> {
  const random = seededRandom(5);
  const callFrames = new Map<SyntheticFrame, string>();
  const callFrameOf = (frame: SyntheticFrame): string => {
    const place = { url: `file://${frame.source?.file}`, lineNumber: frame.source?.line, columnNumber: 4 };
    const text = callFrames.get(frame) ?? JSON.stringify({ functionName: frame.name, scriptId: '1', ...place });
    callFrames.set(frame, text);
    return text;
  };
  const nodes: CallNode[] = [];
  const addNode = (callFrame: string, parent?: CallNode): CallNode => {
    const node = { id: nodes.length + 1, callFrame, hitCount: 0, children: [] };
    nodes.push(node);
    parent?.children.push(node);
    return node;
  };
  const root = addNode('{"functionName":"(root)","scriptId":"0","url":"","lineNumber":-1,"columnNumber":-1}');
  const leaves = stacks(stackCount, random).map((stack) =>
    stack
      .map(callFrameOf)
      .reduce(
        (parent, text) => parent.children.find(({ callFrame }) => callFrame === text) ?? addNode(text, parent),
        root,
      ),
  );
  let leaf = leaves[0];
  const samples = Array.from({ length: sampleCount }, () =>
    random() * MEAN_SAMPLES_IN_A_ROW < 1 ? (leaf = leaves[Math.floor(random() * leaves.length)]) : leaf,
  );
  for (const node of samples) node.hitCount++;

  yield '{"nodes":[';
  for (const { id, callFrame, hitCount, children } of nodes) {
    const calls = children.length > 0 ? `,"children":[${children.map((child) => child.id).join()}]` : '';
    yield `${id > 1 ? ',' : ''}{"id":${id},"callFrame":${callFrame},"hitCount":${hitCount}${calls}}`;
  }
  yield `],"startTime":0,"endTime":${(sampleCount + 1) * 1000},"samples":[${samples.map(({ id }) => id).join()}]`;
  yield `,"timeDeltas":[${samples.map(() => 1000).join()}]}`;
}

/** Half of the blocks are freed. Each line holds its whole stack, so the stacks are kept short. */
export function* mallocHistory(blockCount: number): Generator<string> {
  const random = seededRandom(6);
  const sites = stacks(blockCount / SAMPLES_PER_STACK, random).map((stack) =>
    stack
      .slice(0, 10)
      .map(({ name }) => /method\d+/.exec(name)?.[0])
      .join(' | '),
  );
  yield 'malloc_history Report Version:  2.0\n';
  for (let block = 0; block < blockCount; block++) {
    const [address, size] = [`0x${(0x1000_0000 + block * 16).toString(16)}`, 16 * Math.ceil(random() * 200)];
    yield `ALLOC ${address} [size=${size}]: thread_1 |${sites[Math.floor(random() * sites.length)]}\n`;
    if (block % 2 === 1) yield `FREE  ${address}: thread_1 |free\n`;
  }
}

/** A Chrome trace of tasks nested ten deep, with a thousand names. */
export function* spanTrace(spanCount: number): Generator<string> {
  const random = seededRandom(7);
  yield '{"traceEvents":[';
  for (let span = 0; span < spanCount; span++) {
    const [task, depth] = [Math.floor(span / 10), span % 10];
    const [ts, dur] = [task * 1000 + depth, 7000 - 600 * depth - Math.floor(random() * 500)];
    const event = { ph: 'X', name: `task${(task % 100) * 10 + depth}`, pid: 1, tid: task % THREAD_COUNT, ts, dur };
    yield `${span > 0 ? ',' : ''}${JSON.stringify(event)}`;
  }
  yield ']}';
}

export function* consoleLog(lineCount: number, hasPrefixes = true): Generator<string> {
  const random = seededRandom(3);
  for (let line = 0; line < lineCount; line++) {
    const stamp = new Date(1e12 + line).toISOString().replace('T', ' ').replace('Z', '000+0000');
    const message =
      line % 100_000 === 0
        ? 'Main Thread Checker: UI API called on a background thread: -[UIView layer]'
        : `[network] GET /v2/items?page=${Math.floor(random() * 99)} -> 200 in ${Math.floor(random() * 900)} ms`;
    yield hasPrefixes ? `${stamp} Bench[1:2] ${message}\n` : `${message}\n`;
  }
}

export function writeInput(path: string, pieces: Iterable<string>): Promise<void> {
  function* blocks(): Generator<string> {
    let block = '';
    for (const piece of pieces) {
      block += piece;
      if (block.length < 1 << 20) continue;
      yield block;
      block = '';
    }
    yield block;
  }
  return pipeline(Readable.from(blocks()), createWriteStream(path));
}
