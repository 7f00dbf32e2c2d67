import { SOCKET_CODEC } from '#shared/socket-codec';
import type { Host, Picked } from './types';

export function browserHost(): Host {
  const token = new URLSearchParams(location.search).get('token') ?? '';

  const uploaded = (file: File): Picked => ({
    name: file.name,
    async locate(signal) {
      const query = new URLSearchParams({ token, batch: crypto.randomUUID(), name: file.name });
      const response = await fetch(`/upload?${query}`, { method: 'POST', body: file, signal });
      if (!response.ok) throw new Error(await response.text());
      return { kind: 'file', path: await response.text() };
    },
  });

  return {
    stoppedAdvice: 'If "tracedeck serve" has ended, start it again and open the address that it prints.',

    connect: (onStopped) =>
      new Promise((resolve, reject) => {
        const socket = new WebSocket(`ws://${location.host}/engine?${new URLSearchParams({ token })}`);
        socket.addEventListener('close', onStopped);
        socket.addEventListener('error', () => reject(new Error('The engine does not answer.')));
        socket.addEventListener('open', () =>
          resolve({
            ...SOCKET_CODEC,
            post: (message: string) => socket.send(message),
            on: (receive) => socket.addEventListener('message', ({ data }) => receive(data)),
          }),
        );
      }),

    chooseFiles: () =>
      new Promise((resolve) => {
        const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
        input.addEventListener('change', () => resolve(Array.from(input.files ?? [], uploaded)));
        input.addEventListener('cancel', () => resolve([]));
        input.click();
      }),

    pickTransferred: ({ files }) => Array.from(files, uploaded),

    // A browser has no application menu.
    onCommand: () => {},
  };
}
