export { Embers, type EmbersOptions } from './embers.js';
export type { AudienceHandle, ChannelHandle, PlayerHandle } from './handles.js';
export { type InkLine, type InkOptions, playInk } from './ink.js';
export { type InkStory, StoryChangedError } from './ink-reader.js';
export { RefusedError } from './refused-error.js';
export type * from './types.js';
