// /embers.js: the element, for a script tag. The tag may be a classic one or a module.

import { defineEmbersScreen, EmbersScreen } from '../screen/element.js';

const script = (document.currentScript ?? document.querySelector('script[src*="embers.js"]')) as HTMLScriptElement | null;
EmbersScreen.defaultServer = script?.src ? new URL('.', script.src).href : undefined;
defineEmbersScreen();
