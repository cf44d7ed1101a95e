import js from '@eslint/js';

// For the web console. Its type check already finds undefined names, and knows those that a browser defines.
export default [js.configs.recommended, { rules: { 'no-undef': 'off' } }];
