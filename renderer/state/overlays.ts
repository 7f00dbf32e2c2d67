import { create } from 'zustand';

interface OverlayState {
  isPaletteOpen: boolean;
  /** Where the selection's context menu is open. */
  menuAt: { x: number; y: number } | null;
}

export const useOverlays = create<OverlayState>(() => ({ isPaletteOpen: false, menuAt: null }));
