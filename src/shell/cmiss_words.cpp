#include "shell/cmiss_words.hpp"

#include <array>
#include <map>

namespace femish {
namespace {

struct Choices {
  std::string_view path;
  std::string_view keywords;
};

constexpr std::array vocabulary = std::to_array<Choices>({
    {"",
     "f[em] se[t] rea[d] q[uit] l[ist] de[fine] ope[n] opt[imise] it[erate] as[sign] ref[resh] "
     "h[elp] attach cell command_window create detach gen gfx imp list_memory unemap var itp "
     "pause"},
    {"set",
     "dir[ectory] e[cho] o[utput] f[atal_error] num_[threads] d[iagnostics] t[race] l[earn]"},
    {"read", "c[ommands]"},
    {"list", "t[ime] d[time]"},
    {"fem",
     "doc[ument] ad[d] ap[ply] ca[ncel] cha[nge] che[ck] cl[ose] comb[ine] comp[are] con[vert] "
     "cop[y] crash de[fine] di[splay] dr[aw] du[plicate] ev[aluate] ex[port] f[it] gr[oup] "
     "gx[print] hi[de] im[port] in[quire] li[st] o[pen] rea[d] rea[llocate] ref[ine] "
     "ren[umber] sha[pe] sh[ow] so[lve] st[ep] trac[k] tru[ncate] u[pdate] w[rite] q[uit]"},
    {"fem add", "f[ield] s[ignal]"},
    {"fem apply", "no[ise] re[ference] tra[nsfer] in[verse]"},
    {"fem cancel",
     "al[ignment] ax[es] ba[ses] bo[undary] cl[ock] co[ntours] cr[oss-section] d[ata] "
     "ele[ments] fa[ces] fib[res] fie[ld] ga[uss] gra[dients] gri[d] hi[story] in[crements] "
     "is[ochrones] l[ines] map mat[erials] n[odes] o[bject] pl[ot] po[lyline] pr[ofile] "
     "rea[ctions] res[iduals] ru[le] se[ction] sh[eets] stra[in] stre[ss] su[rface]"},
    {"fem change",
     "b[ases] co[ordinates] d[ata] so[urce] fo[cus] li[nes] m[aterial] me[sh] n[odes] "
     "d[isplacements] p[olylines] r[eg-parameters]"},
    {"fem check", "s[olution] c[onvergence] v[oronoi]"},
    {"fem close", "h[istory]"},
    {"fem combine", "sig[nal]"},
    {"fem compare", "dat[a] gau[ssvars] gri[dvars] sig[nal]"},
    {"fem convert", "s[ignal]"},
    {"fem copy", "e[lements] n[odes]"},
    {"fem define",
     "ac[tive] an[alytic] ba[ses] bo[undary] ce[ll] ch[ords] cl[ock] const[ant] cont[act] "
     "coo[rdinates] cor[ners] cou[pling] cus[tomisation] d[ata] ele[ments] eq[uations] "
     "ex[port] fa[ces] fib[res] fie[ld] fil[e] fit ga[uss] gri[d] gro[wth] h[eading] imp[ort] "
     "inc[rements] ini[tial] inv[erse] label le[ads] li[nes] map mapp[ing] mat[erials] math[s] "
     "me[sh] mo[tion] no[des] noi[se] nor[mals] op[timise] pa[rameters] refe[rence] "
     "refi[nement] reg[ions] sa[il] sh[eets] si[ngularity] sol[ve] sou[rce] sp[amm] stra[in] "
     "su[rface] time[_variable] tra[nsfer] val[ues] w[indows] x[i]"},
    {"fem display", "f[ibre] h[istory] l[eads] p[rofile] s[ection]"},
    {"fem draw",
     "al[ignment] ax[es] cl[ock] con[tours] cr[oss-section] d[ata] d[ipole] ele[ments] "
     "fib[res] fie[ld] ga[uss] gra[dients] gri[d] inc[rements] is[ochrones] l-[curve] li[nes] "
     "mat[erials] n[odes] ob[ject] pl[ot] polyl[ine] polym[arker] rea[ctions] reg[-parameters] "
     "res[iduals] ru[le] sc[ale] sh[eets] stra[in] stres[s] strea[mlines] su[rface] ve[locity] "
     "x[i]"},
    {"fem duplicate", "m[esh]"},
    {"fem evaluate",
     "a[erofoil] com[pressible] con[straints] cor[onary] cou[pling] ele[ctrodes] err[or] "
     "eve[nt] fib[re] fie[ld] fl[ow] g[rid] int[egral] inv[erse] lap[lacian] mfi noi[se] "
     "o[bjective] ord[ering] phi pre[ssure] pul[monary] rea[ctions] res[iduals] sen[sitivity] "
     "sig[nal] sol[ution] str[ain] tim[e_variable] tra[nsfer] zer[oxing]"},
    {"fem export",
     "d[ata] e[lements] f[ieldml] ga[uss] gr[id] n[odes] p[oints] p[roperties] sig[nal] "
     "sou[rce] t[extures] vo[ronoi]"},
    {"fem group", "e[lements] f[aces] ga[uss] g[rids] l[ines] n[odes] p[olylines]"},
    {"fem hide",
     "al[ignment] ax[es] b[oundary] cl[ock] co[ntours] cr[oss-section] da[ta] di[pole] "
     "ele[ments] fa[ces] fib[res] fie[ld] ga[uss] gra[dient] gri[d] hi[story] in[crements] "
     "is[ochrones] l[ines] map mat[erials] n[odes] o[bjects] po[lyline] pr[ofile] rea[ctions] "
     "res[iduals] ru[le] sc[ale] se[ction] sh[eets] stra[in] strea[mlines] stres[s] su[rface] "
     "v[elocity_field]"},
    {"fem import", "g[rid] s[ignal]"},
    {"fem inquire", "c[ell_variable]"},
    {"fem list",
     "ac[tive] an[alytic] ba[ses] bo[undary] bib ce[ll] col[ours] coo[rdinates] cor[ners] "
     "cou[pling] cus[tomisation] da[ta] de[launay] ei[genvalues] el[ements] eq[uations] "
     "ex[port] fa[ces] fib[re] fit fu[nction] ga[uss] gri[d] gro[wth] he[ading] hi[story] "
     "im[port] inc[rements] ini[tial] inv[erse] lab[els] le[ads] li[nes] map[ping] matr[ix] "
     "mat[erials] me[sh] mo[dal] mo[tion] no[des] noi[se] nor[mals] ob[jects] op[timise] "
     "ou[tput] pa[rameters] po[lyline] rec[ord] ref[erence] regi[ons] reg-[parameter] sa[il] "
     "sc[ale] se[gments] sin[gularity] sig[nal] sol[ve] sou[rce] stra[in] stre[ss] stru[cture] "
     "time[_variable] tra[nsfer] va[riables] vol[ume] vor[onoi] w[indow] x[i]"},
    {"fem open", "h[istory] s[ignal]"},
    {"fem read", "co[mmands] hi[story] io[d] ma[trix] xp"},
    {"fem renumber", "m[esh]"},
    {"fem shape", "c[hords]"},
    {"fem show",
     "al[ignment] ax[es] b[oundary] c[lock] co[ntours] cr[oss-section] da[ta] di[pole] "
     "ele[ments] fa[ces] fib[res] fie[ld] ga[uss] gra[dient] gri[d] hi[story] in[crements] "
     "l[ines] map mat[erials] n[odes] o[bjects] po[lyline] pr[ofile] rea[ctions] res[iduals] "
     "ru[le] sc[ale] se[ction] sh[eets] stra[in] strea[mlines] stres[s] s[urface] "
     "v[elocity_field]"},
    {"fem update",
     "a[erofoil] cou[pling] d[ata] d[elaunay] ele[ments] fib[re] fie[ld] fl[ux] ga[uss] "
     "ge[ometry] gri[d] gro[wth] ini[tial] i[nitial_voronoi_volume] inv[erse] l[ines] m[ass] "
     "ma[terial] me[sh] mfi mot[ion] nod[es] opt[imisation] ord[ering] phi pre[ssure] "
     "r[esiduals] sc[ale_factors] si[gnal] so[bolev] sol[ution] sou[rce] var[iable] voronoi "
     "x[i]"},
    {"fem write", "dat gks his[tory] iod ma[trix] opg ops tr[ace] ma[p3d]"},
});

}  // namespace

const std::vector<Keyword>& cmiss_words_after(std::string_view path) {
  static const std::vector<Keyword> none;
  static const auto by_path = [] {
    std::map<std::string_view, std::vector<Keyword>> table;
    for (const Choices& choices : vocabulary) table[choices.path] = keywords_in(choices.keywords);
    return table;
  }();
  const auto found = by_path.find(path);
  return found != by_path.end() ? found->second : none;
}

}  // namespace femish
