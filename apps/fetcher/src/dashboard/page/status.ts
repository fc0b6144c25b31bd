import { find, setBadge } from './dom.js';

export function showStatus(status: 'Live' | 'Finished' | 'Disconnected'): void {
  setBadge(find('#status'), status);
  for (const button of document.querySelectorAll('button')) button.disabled = status !== 'Live';
}
