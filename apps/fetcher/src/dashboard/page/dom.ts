export function find(selector: string, within: ParentNode = document): HTMLElement {
  const element = within.querySelector<HTMLElement>(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return element;
}

export function copyTemplate(selector: string): HTMLElement {
  const { content } = find(selector) as HTMLTemplateElement;
  return find('*', content).cloneNode(true) as HTMLElement;
}

/**
 * Whatever comes from a list or a server goes through here, so it never becomes markup. Equal text
 * is left alone, so that it can be selected.
 */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setBadge(element: HTMLElement, state: string): void {
  element.dataset.state = state;
  setText(element, state);
}

/** Rows are kept, so that a button is never replaced under the pointer. */
export function showRows<T>(
  list: HTMLElement,
  template: string,
  items: T[],
  show: (row: Element, item: T) => void,
): void {
  while (list.children.length > items.length) list.lastElementChild?.remove();
  items.forEach((item, index) => {
    show(list.children[index] ?? list.appendChild(copyTemplate(template)), item);
  });
}
