import type { ConsoleEvent } from '../../input/events';
import { EOF, keyOf, type Key } from '../keys';

/** Reading stops while this many events wait, so a fast sender is held back by the system and nothing is dropped. */
const CAPACITY = 65_536;
/** How many characters of a paste or an unknown sequence count as one event. */
const CHARACTERS_PER_EVENT = 512;

/** An event, with what `getch` would give for it. */
export interface Entry {
  readonly event: ConsoleEvent | typeof EOF;
  readonly key: Key | undefined;
}

interface Link extends Entry {
  event: ConsoleEvent | typeof EOF;
  key: Key | undefined;
  readonly weight: number;
  next: Link | undefined;
}

function firstCharacter(text: string): string | undefined {
  return text === '' ? undefined : String.fromCodePoint(text.codePointAt(0)!);
}

/** The events of one terminal that no one has read yet. `getch` and `readEvent` are two ways to take from it. */
export class EventQueue {
  #first: Link | undefined;
  #last: Link | undefined;
  #weight = 0;
  #keys = 0;
  #readingOn = false;

  /** Whether the last thing read was the end of input. It is given once; a terminal may have more after Ctrl-D. */
  get ended(): boolean {
    return this.#last?.event === EOF && !this.#readingOn;
  }

  get wantsMore(): boolean {
    return this.#weight < CAPACITY && !this.ended;
  }

  add(event: ConsoleEvent, character?: string): void {
    if (event.type === 'key') return this.#append(event, keyOf(event, character), 0);
    if (event.type === 'paste') return this.#append(event, firstCharacter(event.text), event.text.length);
    // Dragging a window's edge gives many sizes, and only the last matters.
    if (event.type === 'resize' && this.#last && this.#last.event !== EOF && this.#last.event.type === 'resize') {
      this.#last.event = event;
    } else this.#append(event, undefined, event.type === 'unknown' ? event.bytes.length : 0);
  }

  addEnd(): void {
    this.#readingOn = false;
    if (!this.ended) this.#append(EOF, EOF, 0);
  }

  /** Lets reading go on past an unread end of input, which may only be a Ctrl-D. */
  readOn(): void {
    this.#readingOn = true;
  }

  /** The next event. */
  takeEvent(): Entry | undefined {
    const link = this.#first;
    if (link === undefined) return undefined;
    this.#first = link.next;
    if (link === this.#last) this.#last = undefined;
    this.#weight -= link.weight;
    if (link.key !== undefined) this.#keys--;
    return link;
  }

  /** The next event, but of a paste only the next character. */
  takeStroke(): Entry | undefined {
    const link = this.#first;
    if (link?.key === undefined || link.event === EOF || link.event.type !== 'paste') return this.takeEvent();
    const character = link.key as string;
    const rest = link.event.text.slice(character.length);
    if (rest === '') return this.takeEvent();
    link.event = { type: 'paste', text: rest };
    link.key = firstCharacter(rest);
    return { event: { type: 'paste', text: character }, key: character };
  }

  /** The next key, dropping the events before it. */
  takeKey(): Key | undefined {
    if (!this.findKey()) return undefined;
    while (this.#first!.key === undefined) this.takeEvent();
    return this.takeStroke()!.key;
  }

  /** Whether there is a key. If the queue is full of what `getch` passes over, that goes, or no key could ever get in. */
  findKey(): boolean {
    if (this.#keys === 0 && !this.wantsMore) while (this.takeEvent());
    return this.#keys > 0;
  }

  #append(event: Link['event'], key: Key | undefined, length: number): void {
    const link: Link = { event, key, weight: 1 + Math.floor(length / CHARACTERS_PER_EVENT), next: undefined };
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
    this.#weight += link.weight;
    if (key !== undefined) this.#keys++;
  }
}
