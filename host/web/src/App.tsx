import { Join } from "./accounts/Join";
import { SignedOutBanner, SignIn } from "./accounts/SignIn";
import { Users } from "./accounts/Users";
import { ManualRoute } from "./manual/ManualRoute";
import { NotebookPage } from "./notebook/NotebookPage";
import { SharedPage } from "./sharing/SharedPage";
import { Shares } from "./sharing/Shares";
import { session, signedOut } from "./shell/api";
import { Dialogs } from "./shell/dialogs";
import { visit } from "./shell/navigation";
import { DeadEnd } from "./shell/Page";
import { Toasts } from "./shell/toasts";
import { Studies } from "./studies/Studies";
import { Home } from "./workspace/Home";
import { decode } from "./workspace/paths";
import { TextPage } from "./workspace/TextPage";
import { Trash } from "./workspace/Trash";

export function App() {
  return (
    <>
      <Route key={visit.value.number} address={visit.value.address} />
      <Dialogs />
      <Toasts />
    </>
  );
}

function Route({ address }: { address: string }) {
  const [section = "", ...rest] = address.split("/").filter(Boolean).map(decode);
  const path = rest.join("/");
  if (section === "s") return <SharedPage id={path} />;
  if (section === "join") return <Join code={path} />;
  if (section === "sign-in" || !session.value?.user) return <SignIn />;
  if (section === "notebooks" || section === "edit") {
    return (
      <>
        {section === "edit" ? <TextPage path={path} /> : <NotebookPage path={path} />}
        <SignedOutBanner />
      </>
    );
  }
  if (signedOut.value) return <SignIn />;
  switch (section) {
    case "":
    case "files":
      return <Home folder={path} />;
    case "trash":
      return <Trash />;
    case "studies":
      return <Studies />;
    case "shares":
      return <Shares />;
    case "manual":
      return <ManualRoute name={path} />;
    case "users":
      return <Users />;
    default:
      return <DeadEnd title="No such page" message="The lab has no page at this address." />;
  }
}
