import { activityLog, type SectionDraft } from '../ingest/builds/activity-log/fixtures/slf-writer';

const inTarget = (target: string): string => ` (in target '${target}' from project 'Orchard')`;

export function compile(
  target: string,
  file: string,
  start: number,
  end: number,
  more: SectionDraft = {},
): SectionDraft {
  const signature = `CompileC /out/${file}.o /src/${file}.m normal arm64 objective-c${inTarget(target)}`;
  return { signature, times: [start, end], ...more };
}

export const script = (
  target: string,
  name: string,
  start: number,
  end: number,
  more: SectionDraft = {},
): SectionDraft => ({
  signature: `PhaseScriptExecution ${name} /out/Script-1.sh${inTarget(target)}`,
  times: [start, end],
  ...more,
});

export const graphNote = (needs: Record<string, string[]>): NonNullable<SectionDraft['messages']>[number] => ({
  title: `Target dependency graph (${Object.keys(needs).length} targets)`,
  severity: 0,
  notes: Object.entries(needs).map(([target, needed]) => ({
    title: `Target '${target}' in project 'Orchard'`,
    severity: 0,
    notes: needed.map((other) => ({
      title: `➜ Explicit dependency on target '${other}' in project 'Orchard'`,
      severity: 0,
    })),
  })),
});

/**
 *     0    2    4    6    8    10
 *     Core Core UI   UI   App
 *     Core Core Net       Lint
 */
export const ORCHARD_STEPS = [
  compile('Core', 'pit', 0, 4),
  compile('Core', 'skin', 0, 3, {
    text: "/src/skin.m:4:9: warning: unused variable 'peel' [-Wunused-variable]\r    int peel;\r        ^\r",
    messages: [{ title: "Unused variable 'peel'", severity: 1, place: ['/src/skin.m', 4, 9] }],
  }),
  compile('UI', 'basket', 4, 8),
  compile('Net', 'van', 4, 5),
  compile('App', 'main', 8, 9),
  script('App', 'Lint', 8, 10, {
    messages: [
      {
        title:
          "Run script build phase 'Lint' will be run during every build because it does not specify any outputs. To address this, add some.",
        severity: 1,
      },
    ],
  }),
];

export const orchardLog = (sections = ORCHARD_STEPS, seconds = 10): Buffer =>
  activityLog({
    times: [0, seconds],
    messages: [graphNote({ App: ['UI', 'Net', 'Core'], UI: ['Core'], Net: ['Core'], Core: [] })],
    sections,
  });
