type Place = "localStorage" | "sessionStorage";

// A browser may block storage. What would have been remembered is then simply not kept.

export function recall(place: Place, name: string): string | undefined {
  try {
    return window[place].getItem(`avatarium.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(place: Place, name: string, value: string): void {
  try {
    window[place].setItem(`avatarium.${name}`, value);
  } catch {}
}
