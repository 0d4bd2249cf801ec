"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useParams, useRouter } from "next/navigation";
import { type ReactElement, useState } from "react";
import type { Avatar } from "@/lib/talk/avatars/schemas";
import { useApi } from "../data/context";
import { useResource } from "../data/queries";
import { Button, LinkButton } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Page } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { Tabs } from "../ui/tabs";
import { useAction } from "../ui/use-action";
import { CharacterForm } from "./character-form";
import { EmbedTab } from "./embed-tab";
import { ShortId } from "./short-id";

function DeleteAvatarDialog({ avatar, onClose }: { avatar: Avatar; onClose(): void }): ReactElement {
  const api = useApi();
  const queries = useQueryClient();
  const router = useRouter();
  const action = useAction(async () => {
    await api.request(`/avatars/${avatar.id}`, { method: "DELETE" });
    // Only the list: a refetch of this page's avatar would show its 404 on the way out.
    queries.removeQueries({ queryKey: ["/avatars"] });
    router.replace("/avatars");
  });
  const description =
    "Its embeds stop working at once. Its conversations stay readable. This cannot be undone.";
  return (
    <FormDialog
      title={`Delete “${avatar.name}”?`}
      description={description}
      submit="Delete avatar"
      danger
      action={action}
      onClose={onClose}
    />
  );
}

export function AvatarPage(): ReactElement {
  const { id } = useParams<{ id: string }>();
  const query = useResource<Avatar>(`/avatars/${id}`);
  const [deleting, setDeleting] = useState(false);
  const own = query.data?.isPreset ? undefined : query.data;
  return (
    <Page
      back={{ href: "/avatars", label: "Avatars" }}
      title={query.data?.name ?? "Avatar"}
      description={own && <ShortId avatar={own} />}
      actions={
        own && (
          <>
            <LinkButton href={`/playground?avatar=${id}`}>Talk to it</LinkButton>
            <Button className="text-bad" onClick={() => setDeleting(true)}>
              Delete
            </Button>
          </>
        )
      }
    >
      <Loaded query={query}>
        {(avatar) =>
          avatar.isPreset ? (
            <Empty title="This is a preset">Create an avatar from it to change or embed it.</Empty>
          ) : (
            <Tabs
              label="Avatar"
              tabs={{ Character: <CharacterForm avatar={avatar} />, Embed: <EmbedTab avatar={avatar} /> }}
            />
          )
        }
      </Loaded>
      {own && deleting && <DeleteAvatarDialog avatar={own} onClose={() => setDeleting(false)} />}
    </Page>
  );
}
