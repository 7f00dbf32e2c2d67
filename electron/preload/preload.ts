import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import { ENGINE_PORT_MESSAGE, type Bridge, type MainMessages, type MainRequests } from '#shared/bridge';

declare const window: { postMessage(message: string, origin: string, ports: unknown[]): void };

/** Electron before 32 has no `webUtils`, and puts the path on the file. */
type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0] & { path?: string };

function ask<Name extends keyof MainRequests>(
  name: Name,
  params: MainRequests[Name][0],
): Promise<MainRequests[Name][1]> {
  return ipcRenderer.invoke(name, params);
}

function listen<Name extends keyof MainMessages>(
  name: Name,
  listener: (event: IpcRendererEvent, payload: MainMessages[Name]) => void,
): void {
  ipcRenderer.on(name, listener);
}

const bridge: Bridge<DroppedFile> = {
  choose: (what) => ask('choose', what),
  chooseSavePath: (name) => ask('chooseSavePath', name),
  async pathOf(file) {
    // A plain object with a `path` would let the page read any file.
    if (!(file instanceof Blob)) return '';
    const path = webUtils ? webUtils.getPathForFile(file) : (file.path ?? '');
    if (path) await ask('grant', [path]);
    return path;
  },
  connectEngine: () => ask('connectEngine', null),
  onCommand: (listener) => listen('command', (_, command) => listener(command)),
  onEngineStopped: (listener) => listen('engineStopped', () => listener()),
};

// A port cannot cross the context bridge, only a window message.
listen('enginePort', ({ ports }) => window.postMessage(ENGINE_PORT_MESSAGE, '*', ports));
contextBridge.exposeInMainWorld('tracedeck', bridge);
