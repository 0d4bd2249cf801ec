import { type ReactElement, useState } from "react";
import { type Character, explainToVisitor, Face } from "@/packages/react/src/internal";

export function PasswordForm({
  character,
  unlock,
}: {
  character: Character;
  unlock(password: string): Promise<void>;
}): ReactElement {
  const [password, setPassword] = useState("");
  const [pending, setPending] = useState(false);
  const [problem, setProblem] = useState<string>();
  return (
    <form
      className="avm-center"
      onSubmit={(event) => {
        event.preventDefault();
        setPending(true);
        setProblem(undefined);
        unlock(password)
          .catch((error) => setProblem(explainToVisitor(error)))
          .finally(() => setPending(false));
      }}
    >
      <Face preset={character.preset} />
      <h1>{character.name}</h1>
      <p className="avm-note">Enter the password to start talking.</p>
      <div className="avm-row">
        <input
          className="avm-input"
          type="password"
          aria-label="Password"
          placeholder="Password"
          autoComplete="current-password"
          required
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
        <button type="submit" className="avm-button" disabled={pending}>
          Unlock
        </button>
      </div>
      {problem && (
        <p className="avm-problem" role="alert">
          {problem}
        </p>
      )}
    </form>
  );
}
