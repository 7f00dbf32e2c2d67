import { CircleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { host } from '../host/host';
import { dismissFailure, useLoading } from '../state/loading';
import { restartSession, useSession } from '../state/session';

export function Alerts(): ReactNode {
  const failures = useLoading((state) => state.failures);
  const { status, lostRuns } = useSession();
  return (
    <div className="alerts">
      {status === 'stopped' && (
        <div className="banner banner-error" role="alert">
          <CircleAlert aria-hidden />
          <p>
            <strong>The engine has stopped.</strong> {host.stoppedAdvice} Your files are untouched.
          </p>
          <button className="button" onClick={() => void restartSession()}>
            {lostRuns.length > 0 ? 'Reopen Files' : 'Restart'}
          </button>
        </div>
      )}
      {failures.map((failure, index) => (
        <div key={index} className="banner banner-error" role="alert">
          <CircleAlert aria-hidden />
          <p>
            <strong>{failure.name} could not be opened.</strong> {failure.message}
          </p>
          <button className="icon-button" aria-label="Dismiss" onClick={() => dismissFailure(failure)}>
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}
