// Prints the seconds that importing the module at a URL takes. It imports nothing else.
const start = performance.now();
await import(process.argv[2]);
console.log((performance.now() - start) / 1000);

export {};
