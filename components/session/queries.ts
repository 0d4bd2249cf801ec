export { useAvatars, useList } from "../data/queries";
