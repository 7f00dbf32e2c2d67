import { CircleCheck, CircleHelp, CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { parseFilter } from '#shared/filter';
import { placeText, type Build, type Diagnostic } from '#shared/build';
import { fileNameOf } from '#shared/paths';
import { formatDuration, plural } from '#shared/units';
import { CopyableCommand } from '../components/CopyableCommand';
import { Placeholder } from '../components/Placeholder';
import type { ViewProps } from '../shell/view-props';
import { useView } from '../state/view';
import './build.css';
import { TimingChart } from './TimingChart';

const MAX_DIAGNOSTICS = 200;

export function BuildView({ run: { build } }: ViewProps): ReactNode {
  const { terms } = parseFilter(useView(({ filter }) => filter));
  if (!build) return <Placeholder title="This run holds no build" />;

  const passes = (text: string): boolean => terms.every((term) => term.matches(text, null) !== term.isExcluded);
  const taskSeconds = build.timingSummary.reduce((sum, { seconds }) => sum + seconds, 0);
  const diagnostics = build.diagnostics
    .filter(({ message, place }) => passes(`${message} ${place?.file}`))
    .toSorted((a, b) => a.severity.localeCompare(b.severity));

  return (
    <div className="page" tabIndex={0} role="region" aria-label="Build">
      <Verdict build={build} />
      <h3>Timing Summary</h3>
      {build.timingSummary.length > 0 ? (
        <>
          <p className="muted">
            {formatDuration(taskSeconds * 1e9)} of task time. It is summed over all cores, so it can exceed the wall
            time.
          </p>
          <TimingChart timings={build.timingSummary.filter(({ task }) => passes(task))} totalSeconds={taskSeconds} />
        </>
      ) : (
        <CopyableCommand
          title="This log has none. Build with"
          command="xcodebuild -showBuildTimingSummary build > build.log 2>&1"
        />
      )}
      {diagnostics.length > 0 && <Diagnostics diagnostics={diagnostics} />}
    </div>
  );
}

function Verdict({ build: { result, durationSeconds, targets, diagnostics } }: { build: Build }): ReactNode {
  const Icon = result === 'succeeded' ? CircleCheck : result ? CircleX : CircleHelp;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const facts = [
    durationSeconds !== null && `${formatDuration(durationSeconds * 1e9)} wall time`,
    plural(targets.length, 'target'),
    plural(errors, 'error'),
    plural(diagnostics.length - errors, 'warning'),
  ];
  return (
    <header className="verdict" data-result={result}>
      <Icon aria-hidden />
      <h2>{result ? `Build ${result}` : 'Build without a verdict'}</h2>
      <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
    </header>
  );
}

function Diagnostics({ diagnostics }: { diagnostics: Diagnostic[] }): ReactNode {
  return (
    <>
      <h3>Issues</h3>
      <ul className="diagnostics">
        {diagnostics.slice(0, MAX_DIAGNOSTICS).map(({ severity, message, place }, index) => (
          <li key={index}>
            {severity === 'error' ? (
              <CircleX className="error-icon" aria-label="Error" />
            ) : (
              <TriangleAlert className="warning-icon" aria-label="Warning" />
            )}
            <span>
              {message}{' '}
              {place && (
                <span className="muted" title={placeText(place)}>
                  {fileNameOf(placeText(place))}
                </span>
              )}
            </span>
          </li>
        ))}
      </ul>
      {diagnostics.length > MAX_DIAGNOSTICS && (
        <p className="muted">
          {plural(diagnostics.length - MAX_DIAGNOSTICS, 'more issue')}. Use the filter to find them.
        </p>
      )}
    </>
  );
}
