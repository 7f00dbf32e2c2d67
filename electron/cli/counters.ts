import type { Command } from 'commander';

export function addCountersCommand(_report: (name: string, description: string) => Command): void {}
