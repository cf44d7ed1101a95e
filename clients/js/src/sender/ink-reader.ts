import { createHash } from 'node:crypto';

/** What Embers uses of a `Story` of inkjs. */
export interface InkStory {
  readonly canContinue: boolean;
  readonly currentTags: string[] | null;
  readonly currentChoices: { text: string }[];
  readonly state: { storySeed: number; toJson(): string; LoadJson(json: string): void };
  readonly variablesState: { $(name: string, value: string): unknown };
  Continue(): string | null;
  ChooseChoiceIndex(index: number): void;
  ToJson(): string | void;
}

/** One line of a story, with the choices that follow it. */
export interface InkLine {
  text: string;
  tags: string[];
  choices: string[];
  /** The variable that a tag such as `#input:name` names. It is set to what the player types in answer to this line. */
  input?: string;
}

/** Where a player is in a story. It is the checkpoint of the line that they were last sent. */
export interface Place {
  line: InkLine;
  /** A hash of the story, and ink's own state after the line. The state holds only for that very story. */
  version: string;
  state: string;
  seed: number;
  /** Hashes of the choices so far, and of the lines since the last of them. */
  path: string[];
  told: string[];
  /** What the player has typed so far, by variable. */
  typed: Record<string, string>;
}

/** The story has been changed so that a player's earlier choice is gone. Delete the checkpoint to start it again. */
export class StoryChangedError extends Error {
  override readonly name = 'StoryChangedError';
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 10);
}

/**
 * Moves through a story, and finds a player's place in it again. Ink's own state counts lines by number, so in a story that has
 * been patched it would point at the wrong one. There the reader plays the player's choices again, and finds the line by its text.
 */
export class InkReader {
  readonly #version: string;
  readonly #start: string;
  #path: string[] = [];
  #told: string[] = [];
  #typed: Record<string, string> = {};
  #seed: number;
  #lastState?: string;

  constructor(private readonly story: InkStory) {
    this.#version = hashOf(story.ToJson() ?? '');
    this.#start = story.state.toJson();
    this.#seed = story.state.storySeed;
  }

  /** The story's first line, or null if it has none. */
  first(): Place | null {
    this.#playAgain([], []);
    return this.#next();
  }

  /** The line after a place and the choice or the text that was given there, or null at the end. */
  after(place: Place, choice: number | undefined, text?: string | null): Place | null {
    const given = place.line.input && text ? { [place.line.input]: text } : {};
    this.#typed = { ...place.typed, ...given };
    this.#seed = place.seed;
    if (place.version !== this.#version) {
      const taken = choice === undefined ? [] : [hashOf(place.line.choices[choice] ?? '')];
      this.#playAgain([...place.path, ...taken], choice === undefined ? place.told : []);
      return this.#next();
    }

    // A story that is still at this place keeps the variables that the game has set since.
    if (place.state !== this.#lastState) {
      this.story.state.LoadJson(place.state);
    }
    this.#path = place.path;
    this.#told = place.told;
    this.#set(given);
    if (choice !== undefined) {
      this.#choose(choice);
    }
    return this.#next();
  }

  /** The next line that has words or choices. */
  #next(): Place | null {
    const { story } = this;
    const tags: string[] = [];
    let text = '';
    while (text === '' && story.canContinue) {
      text = story.Continue()?.trim() ?? '';
      tags.push(...(story.currentTags ?? []));
    }
    const choices = story.canContinue ? [] : story.currentChoices.map((choice) => choice.text);
    const state = story.state.toJson();
    this.#lastState = state;
    if (text === '' && choices.length === 0) {
      return null;
    }
    this.#told = [...this.#told, hashOf(text)];
    const input = tags.map((tag) => /^\s*input:\s*(\S+)/.exec(tag)?.[1]).find(Boolean);
    const line = { text, tags, choices, input };
    return { line, version: this.#version, state, seed: this.#seed, path: this.#path, told: this.#told, typed: this.#typed };
  }

  #set(variables: Record<string, string>): void {
    for (const [name, value] of Object.entries(variables)) {
      this.story.variablesState.$(name, value);
    }
  }

  #choose(index: number): void {
    this.#path = [...this.#path, hashOf(this.story.currentChoices[index]?.text ?? '')];
    this.#told = [];
    this.story.ChooseChoiceIndex(index);
  }

  #playAgain(path: string[], told: string[]): void {
    const { story } = this;
    story.state.LoadJson(this.#start);
    story.state.storySeed = this.#seed;
    this.#set(this.#typed);
    for (const [number, taken] of path.entries()) {
      this.#linesToNextChoice();
      const index = story.currentChoices.findIndex((choice) => hashOf(choice.text) === taken);
      if (index < 0) {
        throw new StoryChangedError(`The story no longer offers what the player took as their choice number ${number + 1}.`);
      }
      story.ChooseChoiceIndex(index);
    }
    this.#skip(told);
    this.#path = path;
    this.#told = told;
  }

  /** Goes past the last of some lines that the story still has. */
  #skip(told: string[]): void {
    if (told.length === 0) {
      return;
    }
    const from = this.story.state.toJson();
    const lines = this.#linesToNextChoice();
    let passed = 0;
    for (const line of told) {
      passed = Math.max(passed, lines.indexOf(line, passed) + 1);
    }
    this.story.state.LoadJson(from);
    for (let i = 0; i < passed; i++) {
      this.story.Continue();
    }
  }

  #linesToNextChoice(): string[] {
    const lines = [];
    while (this.story.canContinue) {
      lines.push(hashOf(this.story.Continue()?.trim() ?? ''));
    }
    return lines;
  }
}
