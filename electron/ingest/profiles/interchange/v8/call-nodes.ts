import { NONE, type FrameIndex, type StackIndex } from '#shared/model';
import { fileNameOf } from '#shared/paths';
import type { RunBuilder } from '../../../run/run-builder';
import { isObject, listOf, naturalOf, objectOf, textOf, type JsonObject } from '../json-values';
import { linkedStacks } from '../linked-stacks';
import { type ScriptLibraries } from '../script-libraries';

export interface CallNode {
  stack: StackIndex;
  isIdle: boolean;
  hitCount: number;
}

/** V8's call tree by node id. Nodes link to their `parent` or list their `children`, by id or, of old, nested. */
export function readCallNodes(
  listed: readonly unknown[],
  scripts: ScriptLibraries,
  run: RunBuilder,
): Map<unknown, CallNode> {
  const nodes = listed.filter(isObject);
  const parentOfNested = new Map<JsonObject, number>();
  for (const [row, node] of nodes.entries()) {
    for (const child of listOf(node.children).filter(isObject)) {
      parentOfNested.set(child, row);
      nodes.push(child);
    }
  }

  const rowById = new Map<unknown, number>(nodes.map((node, row) => [node.id ?? node, row]));
  if (rowById.size < nodes.length) run.notices.warn('Some call nodes share an id, so their samples may be misplaced.');
  const parents = nodes.map(
    (node) => parentOfNested.get(node) ?? (node.parent ? (rowById.get(node.parent) ?? NaN) : NONE),
  );
  for (const [row, node] of nodes.entries()) {
    for (const id of listOf(node.children)) {
      const child = rowById.get(id);
      if (child !== undefined) parents[child] = row;
    }
  }

  const frames = nodes.map((node) => frameOf(node, scripts, run));
  const stacks = linkedStacks(parents, frames, run);
  const callNodes = new Map<unknown, CallNode>();
  for (const [id, row] of rowById) {
    const isIdle = callFrameOf(nodes[row]).functionName === '(idle)';
    callNodes.set(id, { stack: stacks[row], isIdle, hitCount: naturalOf(nodes[row].hitCount) ?? 0 });
  }
  return callNodes;
}

const callFrameOf = (node: JsonObject): JsonObject => objectOf(node.callFrame ?? node);

function frameOf(node: JsonObject, scripts: ScriptLibraries, { code }: RunBuilder): FrameIndex {
  const { functionName, url, lineNumber, columnNumber } = callFrameOf(node);
  if (functionName === '(root)') return NONE;
  // Lines count from 0 in a `callFrame`, and from 1 in the legacy form.
  const shift = node.callFrame ? 1 : 0;
  const [line, column] = [lineNumber, columnNumber].map((value) => (naturalOf(value) ?? -shift) + shift);
  const file = textOf(url);
  const place = [fileNameOf(file.replace(/\?.*/s, '')), line, line && column].filter(Boolean).join(':');
  const symbol = textOf(functionName) || (place ? `(anonymous ${place})` : '(anonymous)');
  // Evaluated code has no file either, but it has lines.
  const isNative = file === '' && line === 0;
  const origin = file === '' ? (isNative ? 'system' : 'app') : undefined;
  return code.frame(code.func(symbol, scripts.of(file), origin), { file, line });
}
