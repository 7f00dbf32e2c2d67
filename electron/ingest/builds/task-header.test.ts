import { expect, test } from 'vitest';
import { parseTaskHeader } from './task-header';

test.each([
  [String.raw`SwiftDriver\ Compilation Shop normal arm64 com.apple.xcode.tools`, 'SwiftDriver Compilation', 'Shop', []],
  [String.raw`PhaseScriptExecution [CP]\ Copy\ A/B /b/Script-1.sh`, 'PhaseScriptExecution', '[CP] Copy A/B', []],
  [String.raw`CompileC /b/a\ b.o /src/a\ b.m normal arm64`, 'CompileC', 'a b.m', ['/src/a b.m']],
  [
    String.raw`SwiftCompile normal arm64 Compiling\ A.swift,\ B.swift`,
    'SwiftCompile',
    'A.swift, B.swift',
    ['A.swift', 'B.swift'],
  ],
  ['Ld "/b/My Shop.app/My Shop" normal', 'Ld', 'My Shop', []],
])('%s', (line, kind, title, files) => {
  expect(parseTaskHeader(line)).toEqual({ kind, title, files, target: null });
});

test.each([
  ["(in target 'Shop (iOS)' from project 'Mall' at path '/p/Mall.xcodeproj')", 'Mall'],
  ['(in target: Shop (iOS))', ''],
])('the target in %s', (suffix, project) => {
  expect(parseTaskHeader(`Touch /b/Shop.app ${suffix}`)?.target).toEqual({ name: 'Shop (iOS)', project });
});
