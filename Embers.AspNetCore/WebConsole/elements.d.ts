// For the type check of Page/*.js: the elements of index.html that the scripts use as more than an HTMLElement.
interface ElementsById {
  'effect-search': HTMLInputElement;
  'key': HTMLInputElement;
  'keys': HTMLDialogElement;
  'label-name': HTMLInputElement;
  'markup': HTMLTextAreaElement;
  'membership-menu': HTMLDetailsElement;
  'message-search': HTMLInputElement;
  'preview-language': HTMLSelectElement;
  'preview-time': HTMLInputElement;
  'remember': HTMLInputElement;
  'save-replay': HTMLButtonElement;
  'search-from': HTMLInputElement;
  'search-text': HTMLInputElement;
  'search-to': HTMLInputElement;
  'send-form': HTMLFormElement;
  'send-to': HTMLInputElement;
  'span-choice': HTMLSelectElement;
  'speed': HTMLSelectElement;
  'ticks': HTMLInputElement;
  'to-replay': HTMLAnchorElement;
  'to-search': HTMLAnchorElement;
}

// Browsers that lack these two options ignore them.
interface FocusOptions {
  focusVisible?: boolean;
}

interface ScrollIntoViewOptions {
  container?: 'all' | 'nearest';
}
