import { useRef, type ReactNode } from 'react';
import {
  Autocomplete,
  Dialog,
  Input,
  Menu,
  MenuItem,
  Modal,
  ModalOverlay,
  Popover,
  SearchField,
  useFilter,
} from 'react-aria-components';
import { COMMAND_IDS, COMMANDS, commandsIn, type CommandId } from '#shared/commands';
import { useOverlays } from '../state/overlays';
import { CommandMenu } from './CommandMenu';
import { isAvailable, runCommand } from './commands';
import { shortcutLabel } from './keys';

export function SelectionMenu(): ReactNode {
  const at = useOverlays(({ menuAt }) => menuAt);
  const anchor = useRef<HTMLDivElement>(null);
  const close = (): void => useOverlays.setState({ menuAt: null });
  return (
    <>
      <div ref={anchor} style={{ position: 'fixed', left: at?.x, top: at?.y }} />
      <Popover
        className="popover"
        triggerRef={anchor}
        placement="bottom start"
        offset={2}
        isOpen={at !== null}
        onOpenChange={close}
        aria-label="Selection"
      >
        <CommandMenu label="Selection" ids={commandsIn('Selection')} onClose={close} />
      </Popover>
    </>
  );
}

const closePalette = (): void => useOverlays.setState({ isPaletteOpen: false });

/** The palette gives the focus back as it closes, so a command that takes the focus must come after. */
function runFromPalette(id: CommandId): void {
  closePalette();
  requestAnimationFrame(() => setTimeout(() => runCommand(id)));
}

export function Palette(): ReactNode {
  const isOpen = useOverlays(({ isPaletteOpen }) => isPaletteOpen);
  const filter = useFilter({ sensitivity: 'base' });
  if (!isOpen) return null;
  return (
    <ModalOverlay className="palette-backdrop" isOpen isDismissable onOpenChange={closePalette}>
      <Modal className="popover palette">
        <Dialog aria-label="Commands">
          <Autocomplete filter={(text, typed) => typed.split(' ').every((word) => filter.contains(text, word))}>
            <SearchField aria-label="Command" autoFocus>
              <Input placeholder="Type a command" />
            </SearchField>
            <Menu
              className="menu"
              aria-label="Commands"
              renderEmptyState={() => <p className="menu-item muted">No command matches.</p>}
            >
              {COMMAND_IDS.filter((id) => id !== 'palette').map((id) => (
                <MenuItem
                  key={id}
                  id={id}
                  className="menu-item"
                  textValue={`${COMMANDS[id].menu} ${COMMANDS[id].title}`}
                  isDisabled={!isAvailable(id)}
                  onAction={() => runFromPalette(id)}
                >
                  <span className="muted palette-menu">{COMMANDS[id].menu}</span> {COMMANDS[id].title}
                  <kbd aria-hidden>{shortcutLabel(id)}</kbd>
                </MenuItem>
              ))}
            </Menu>
          </Autocomplete>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
