export const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;
export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;
export const times = (a: number, b: number): string => `${(a / b).toFixed(2)}×`;
export const show = (name: string, figure: string): void => console.log(`  ${name.padEnd(20)} ${figure}`);
