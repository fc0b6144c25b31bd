import { fleetSection } from './fleet/section.js';
import { groups } from './groups/index.js';
import { groupSection, type Section } from './harness/section.js';
import { recipesSection } from './recipes/section.js';
import { scalingSection } from './scaling/section.js';

/** Everything that the command runs, in order. What is not a race between sides is added here. */
export const sections: Section[] = [
  ...groups.map(groupSection),
  fleetSection,
  scalingSection,
  recipesSection,
];
