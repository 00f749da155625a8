export interface Summary {
  id: number;
  name: string;
  price: number;
}

export interface Variant {
  sku: string;
  finish: string;
  size: string;
  weight: number;
  price: number;
  stock: number;
  shipsOn: string;
}

export interface Product extends Summary {
  description: string;
  variants: Variant[];
  related: Summary[];
}
