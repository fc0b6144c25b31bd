import type { Section } from '../harness/section.js';
import { markdownTable, textTable } from '../report/tables.js';
import type { Finding } from './finding.js';

// Loaded on demand, so that other sections do not wait for openai and Fastify.
const RECIPES: Record<string, () => Promise<{ measure(): Promise<Finding> }>> = {
  'A batch of model calls': () => import('./model-batch/measure.js'),
  'Webhooks for many tenants': () => import('./webhooks/measure.js'),
  'Shedding load in Fastify': () => import('./shedding/measure.js'),
};

export const recipesSection: Section = {
  name: 'recipes',
  title: 'Recipes',
  cases: Object.keys(RECIPES),
  async run(cases) {
    const paragraphs = ['The [recipes](recipes.md), against servers on loopback in one process.'];
    const ratios: string[][] = [];
    for (const name of cases) {
      const { method, table, verdicts } = await (await RECIPES[name]!()).measure();
      const [headings = [], ...rows] = table;
      const figures = headings.map((_, column) => column).slice(1);
      console.log(`\n${name}\n${textTable(table, figures)}`);
      paragraphs.push(`**${name}.** ${method}`, markdownTable(headings, rows, figures));
      for (const [measured, target, met] of verdicts) {
        ratios.push([name, measured, target, met ? 'met' : 'MISSED']);
      }
    }
    return { markdown: paragraphs.join('\n\n'), ratios };
  },
};
