export interface Phrases {
  hello(name: string): string;
}

export class English implements Phrases {
  hello(name: string): string {
    return `Hello, ${name}`;
  }
}

export class Greeter {
  excitement = 0;

  constructor(private readonly phrases: Phrases) {}

  greet(name: string): string {
    return this.phrases.hello(name) + "!".repeat(this.excitement);
  }
}
