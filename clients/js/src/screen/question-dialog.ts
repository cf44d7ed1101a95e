import type { DescribedMessage, DescribedQuestion, Viewer } from './contract.js';
import { create, place, resize, setText } from './dom.js';

const noChoice = -1;

/** A choice takes no answer in its first moments, nor while the text is being typed, so an activation is tried again. */
const retryAfter = 120;
const mostTries = 6;

let dialogs = 0;

/** The real controls of one message that waits. They lie unseen over what the canvas draws, apart from the field's text. */
export class QuestionDialog {
  readonly element = create('div', { role: 'dialog', tabindex: '-1' });
  private readonly speaker = create('h2', { id: `speaker-${++dialogs}`, class: 'unseen' });
  private readonly text = create('p', { id: `text-${dialogs}`, class: 'unseen' });
  private readonly buttons: HTMLButtonElement[] = [];
  private field: HTMLInputElement | null = null;
  private question: DescribedQuestion | null = null;

  /** @param mayAnswer Whether the player can see the screen. */
  constructor(
    private readonly key: string,
    private readonly viewer: Viewer,
    private readonly canvas: HTMLCanvasElement,
    private readonly mayAnswer: () => boolean,
  ) {
    this.element.append(this.speaker, this.text);
  }

  get hasField(): boolean {
    return this.field !== null;
  }

  /** @param continueLabel The name of the button that answers a prompt or sends a field. */
  update({ speaker, text }: DescribedMessage, question: DescribedQuestion, continueLabel: string): void {
    this.question = question;
    setText(this.speaker, speaker ?? '');
    setText(this.text, text || (question.choices.map(choice => choice.text).join(', ') || continueLabel));
    this.speaker.hidden = !speaker;
    this.element.setAttribute('aria-labelledby', speaker ? this.speaker.id : this.text.id);
    this.element.setAttribute('aria-describedby', speaker ? this.text.id : '');
    this.updateField(question);

    const hasPrompt = question.focus === noChoice && (question.isActive || question.choices.length === 0);
    resize(this.buttons, question.choices.length + (hasPrompt ? 1 : 0), index => this.addButton(index));
    this.buttons.forEach((button, index) => {
      const choice = question.choices[index];
      const isVote = choice?.votes !== undefined;
      setText(button, isVote ? `${choice.text} (${choice.votes})` : (choice?.text ?? continueLabel));
      place(button, choice ? choice.box : question.box, this.canvas);
      button.disabled = choice?.isDisabled ?? false;
      button.ariaDisabled = question.isAnswered ? 'true' : null;
      button.ariaPressed = isVote ? String(question.isAnswered && index === question.focus) : null;
    });
  }

  /** Gives the browser's focus to the field, or else to the choice that is drawn with the focus, or else to the prompt. */
  focus(): void {
    (this.field ?? this.buttons.at(this.question?.focus ?? noChoice) ?? this.element).focus({ preventScroll: true });
  }

  private updateField({ field, isAnswered }: DescribedQuestion): void {
    if (!field) {
      this.field?.remove();
      this.field = null;
      return;
    }

    this.field ??= this.addField();
    place(this.field, field.box, this.canvas);
    this.field.classList.toggle('shows', field.box !== undefined);
    this.field.readOnly = isAnswered;
    this.field.style.color = field.color;
    this.field.style.fontSize = `${(field.textSize * this.canvas.clientWidth) / this.canvas.width}px`;
  }

  private addField(): HTMLInputElement {
    const field = create('input', {
      'aria-labelledby': this.text.id, autocomplete: 'off', enterkeyhint: 'done', spellcheck: 'false', dir: 'auto',
    });

    // The renderer counts characters as a player does, which maxlength does not. What an IME is composing is left alone.
    const take = (event: Event) => {
      if (!(event as InputEvent).isComposing) {
        const kept = this.viewer.type(this.key, field.value);
        if (kept !== field.value) {
          field.value = kept;
        }
      }
    };
    field.addEventListener('input', take);
    field.addEventListener('compositionend', take);
    field.addEventListener('focus', () => this.viewer.visit(this.key, noChoice));
    this.text.after(field);
    return field;
  }

  private addButton(index: number): HTMLButtonElement {
    const button = create('button', { type: 'button' });
    const choice = () => (index < (this.question?.choices.length ?? 0) ? index : noChoice);
    button.addEventListener('focus', () => this.viewer.visit(this.key, choice()));
    button.addEventListener('click', event => {
      event.stopPropagation();
      this.choose(choice(), mostTries);
    });
    this.element.append(button);
    return button;
  }

  private choose(choice: number, triesLeft: number): void {
    if (triesLeft > 0 && this.element.isConnected && this.mayAnswer() && !this.viewer.choose(this.key, choice)) {
      setTimeout(() => this.choose(choice, triesLeft - 1), retryAfter);
    }
  }
}
