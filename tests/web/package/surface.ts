/** Prints what the installed package exports, a line for each member, for tests/released to hold. */
import ts from 'typescript';

const ENTRIES = { limber: 'index', 'limber/import': 'import', 'limber/three': 'three' };

const pathOf = (entry: string): string => `node_modules/limber/dist/${entry}.d.ts`;
const printer = ts.createPrinter({ removeComments: true });

function textOf(node: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replace(/^export (declare )?|;$/g, '');
}

/** Members and alternatives have lines of their own, so that adding one changes no other line. */
function linesOf(name: string, declaration: ts.Declaration): string[] {
  if (ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration)) {
    const parts: ts.Node[] = [...(declaration.heritageClauses ?? []), ...declaration.members];
    return parts
      .map((part) => textOf(part).trim())
      .filter((text) => !/^(#private|private )/.test(text))
      .map((text) => `${name}: ${text}`);
  }
  if (ts.isTypeAliasDeclaration(declaration) && ts.isUnionTypeNode(declaration.type)) {
    return declaration.type.types.map((type) => `${name}: ${textOf(type)}`);
  }
  return [textOf(declaration)];
}

// Only our own declarations are wanted, so it reads neither the DOM's nor Node's.
const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();

for (const [entry, file] of Object.entries(ENTRIES)) {
  const source = program.getSourceFile(pathOf(file));
  const module = source && checker.getSymbolAtLocation(source);
  for (const exported of module ? checker.getExportsOfModule(module) : []) {
    const isAlias = (exported.flags & ts.SymbolFlags.Alias) !== 0;
    const { declarations = [] } = isAlias ? checker.getAliasedSymbol(exported) : exported;
    const lines = declarations.flatMap((declaration) => linesOf(exported.name, declaration));
    for (const line of [`export ${exported.name} from '${entry}'`, ...lines]) {
      console.log(`javascript ${line}`);
    }
  }
}
