import type { ViewerSettings } from './contract.js';

export const settingAttributes = ['language', 'text-scale', 'gui-scale', 'reduced-motion', 'no-flashing', 'disabled-effects'];

/** The settings that an element's attributes give. One that is out of range is named, and left at its default. */
export function readSettings(element: Element, prefersReducedMotion: boolean, warn: (warning: string) => void): ViewerSettings {
  const flag = (name: string) => (element.hasAttribute(name) ? element.getAttribute(name) !== 'false' : null);
  const number = (name: string, least: number, most: number) => {
    const text = element.getAttribute(name);
    if (!text) {
      return null;
    }
    if (Number(text) >= least && Number(text) <= most) {
      return Number(text);
    }

    warn(`The attribute ${name} takes a number from ${least} to ${most}, not '${text}'.`);
    return null;
  };

  return {
    language: element.getAttribute('language') || element.closest('[lang]')?.getAttribute('lang') || navigator.language,
    textScale: number('text-scale', 0.25, 8) ?? 1,
    guiScale: Math.round(number('gui-scale', 0, 32) ?? 0),
    reducedMotion: flag('reduced-motion') ?? prefersReducedMotion,
    noFlashing: flag('no-flashing') ?? false,
    disabledEffects: element.getAttribute('disabled-effects')?.match(/[^\s,]+/g) ?? [],
  };
}
