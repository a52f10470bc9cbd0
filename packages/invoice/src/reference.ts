/** A creditor reference as in ISO 11649: "RF", two check digits and the number. */
export function creditorReference(number: number): string {
  // "RF00" moves to the end, with R as 27 and F as 15.
  const check = 98n - (BigInt(`${number}271500`) % 97n);
  return `RF${String(check).padStart(2, "0")} ${number}`;
}
