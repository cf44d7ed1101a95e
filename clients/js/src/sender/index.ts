export { Embers, type EmbersOptions } from './embers.js';
export type { AudienceHandle, ChannelHandle, PlayerHandle } from './handles.js';
export { RefusedError } from './refused-error.js';
export type * from './types.js';
