import { builtinModules } from 'node:module';

const RUNTIME_SCRIPT =
  /^(?:node:|internal\/|native |extensions::|v8\/|ext:|deno:|bun:|electron\/js2c\/|(?:chrome|resource|devtools):\/\/|self-hosted$)/;

/** Before version 15, Node named its own modules as bare files such as `fs.js`. */
const OLD_NODE_SCRIPTS = new Set([...builtinModules, 'node', 'bootstrap_node'].map((name) => `${name}.js`));

/** Whether a script is part of Node, Deno, Bun or a browser. */
export const isRuntimeScript = (url: string): boolean => RUNTIME_SCRIPT.test(url) || OLD_NODE_SCRIPTS.has(url);
