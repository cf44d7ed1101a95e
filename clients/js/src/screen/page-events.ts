// The element lets every event through to the game under it. It listens on the window, ahead of the game, and keeps back only
// those events that a message used.

const roles = [
  'button', 'link', 'checkbox', 'radio', 'switch', 'tab', 'option', 'slider', 'spinbutton', 'treeitem', 'gridcell', 'listbox',
  'menu', 'menuitem', 'menuitemcheckbox', 'menuitemradio',
];

/** What the player may be typing into, or has opened on top of the game. The element never takes the focus from these. */
export const busyControls = `textarea, select, [contenteditable]:not([contenteditable=false]), dialog,
  input:not([type=button], [type=submit], [type=checkbox], [type=radio]),
  [role=textbox], [role=searchbox], [role=combobox], [role=dialog], [role=alertdialog], [role=menu]`;

export const controls = `${busyControls}, input, button, a[href], summary, label, ${roles.map(role => `[role=${role}]`).join()}`;

/** Whether an event is for a control of the page. A dialog that holds the element itself is no such control. */
export function isForPage(event: Event, host: Element): boolean {
  const path = event.composedPath();
  return !path.includes(host)
    && path.some(target => target instanceof Element && target.matches(controls) && !target.contains(host));
}

export function keepBack(event: Event): void {
  event.stopImmediatePropagation();
  if (event.cancelable) {
    event.preventDefault();
  }
}
