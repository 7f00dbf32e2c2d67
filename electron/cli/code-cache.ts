/** Compiling the bundle takes longer than reading a small file, so the build keeps V8's compiled code beside it. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** Compiled code suits only the V8 that made it. */
const cacheFolder = (dist: string): string =>
  join(dist, 'code-cache', `${process.versions.v8}-${process.platform}-${process.arch}`);

const compile = (path: string, cachedData?: Buffer): Script =>
  new Script(`(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`, {
    filename: path,
    cachedData,
  });

/** For the chunks, which unlike the entries have a hash in their names: a cache cannot outlive the code it is of. */
export function writeCodeCache(dist: string): void {
  mkdirSync(cacheFolder(dist), { recursive: true });
  for (const name of readdirSync(dist).filter((file) => /-.+\.cjs$/.test(file))) {
    writeFileSync(join(cacheFolder(dist), name), compile(join(dist, name)).createCachedData());
  }
}

/** On another Node than the one that made the build, this falls back on Node's own cache, where it has one. */
export function enableCodeCache(dist: string): void {
  const folder = cacheFolder(dist);
  if (!existsSync(folder)) {
    if ('enableCompileCache' in Module && typeof Module.enableCompileCache === 'function') Module.enableCompileCache();
    return;
  }
  const loaders = createRequire(folder).extensions;
  loaders['.cjs'] = (module, path): unknown => {
    const cache = join(folder, basename(path));
    if (dirname(path) !== dist || !existsSync(cache)) return loaders['.js'](module, path);
    // V8 compiles the source as usual if it rejects the cache.
    const run: (...scope: unknown[]) => void = compile(path, readFileSync(cache)).runInThisContext();
    return run.call(module.exports, module.exports, createRequire(path), module, path, dist);
  };
}
