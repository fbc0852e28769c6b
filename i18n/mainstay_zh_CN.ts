<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<!-- Model-translated. No native speaker has reviewed it. -->
<TS version="2.1" language="zh_CN" sourcelanguage="en">
<context>
<name>Mainstay</name>
<message>
<source>'Pressure {unit}' was ignored, as EPANET 2.2 does with these flow units. EPANET 2.3 obeys it: check the valve settings.</source>
<translation>已忽略“Pressure {unit}”，EPANET 2.2 在此流量单位下也是如此。EPANET 2.3 会采用它：请核对阀门设定值。</translation>
</message>
<message>
<source>'{line}' is incomplete: it needs {count} items. Complete it.</source>
<translation>“{line}”不完整：需要 {count} 项。请补全。</translation>
</message>
<message>
<source>'{name}' is no junction of the network, or has no source. Correct it.</source>
<translation>“{name}”不是管网中的节点，或没有水源。请更正。</translation>
</message>
<message>
<source>'{name}' is not an encoding. Give one such as cp1251.</source>
<translation>“{name}”不是有效的编码。请给出如 cp1251 的编码。</translation>
</message>
<message>
<source>'{name}' is not defined. Add it, or correct the name.</source>
<translation>“{name}”未定义。请添加，或更正名称。</translation>
</message>
<message>
<source>'{name}' is not in the settings table. Choose the table that holds it, or correct the name.</source>
<translation>设置表中没有“{name}”。请选择含有它的表，或更正名称。</translation>
</message>
<message>
<source>'{parameter}' is not set, so field '{field}' was used.</source>
<translation>未设置“{parameter}”，因此使用了字段“{field}”。</translation>
</message>
<message>
<source>'{parameter}' is not set, so the forecast does without it.</source>
<translation>未设置“{parameter}”，预测中不使用该项。</translation>
</message>
<message>
<source>'{value}' in field '{field}' is not one diameter, and counts as empty.</source>
<translation>字段“{field}”中的“{value}”不是单一管径，按空值处理。</translation>
</message>
<message>
<source>'{value}' is not a number. Correct it.</source>
<translation>“{value}”不是数值。请更正。</translation>
</message>
<message>
<source>'{value}' is not a plausible year, and counts as empty.</source>
<translation>“{value}”不是合理的年份，按空值处理。</translation>
</message>
<message>
<source>'{value}' is not a time. Write hours, or hours:minutes.</source>
<translation>“{value}”不是时间。请写成小时数或“时:分”。</translation>
</message>
<message>
<source>'{word}' is not a word that EPANET knows here. Correct it.</source>
<translation>EPANET 在此处不识别“{word}”。请更正。</translation>
</message>
<message>
<source>'{word}' is out of place. A rule runs RULE, IF, THEN, ELSE, PRIORITY.</source>
<translation>“{word}”的位置不对。规则的顺序应为 RULE、IF、THEN、ELSE、PRIORITY。</translation>
</message>
<message>
<source>0 chooses by the number of cores. Results do not depend on it.</source>
<translation>0 表示按处理器核数选择。不影响结果。</translation>
</message>
<message>
<source>0 chooses by the size of the network.</source>
<translation>0 表示按管网规模选择。</translation>
</message>
<message>
<source>0 leaves nobody newly on a single feed.</source>
<translation>取 0 时不会有用户变为单路供水。</translation>
</message>
<message>
<source>0.5 for holes in metal, and up to 1.5 for plastic.</source>
<translation>金属管孔洞取 0.5，塑料管可达 1.5。</translation>
</message>
<message>
<source>1 Get a network</source>
<translation>1 获取管网</translation>
</message>
<message>
<source>2 How does it run, and what if?</source>
<translation>2 运行状况与方案比较</translation>
</message>
<message>
<source>3 Which pipes to renew first?</source>
<translation>3 先改造哪些管段？</translation>
</message>
<message>
<source>32 L/s is 500 gpm.</source>
<translation>32 L/s 即 500 gpm。</translation>
</message>
<message>
<source>4 What does a failure cost?</source>
<translation>4 故障的代价有多大？</translation>
</message>
<message>
<source>5 How to zone it and size its pipes?</source>
<translation>5 如何分区并确定管径？</translation>
</message>
<message>
<source>6 Where is a burst?</source>
<translation>6 爆管在哪里？</translation>
</message>
<message>
<source>7 Maps and set-up</source>
<translation>7 制图与安装</translation>
</message>
<message>
<source>8 Ready-made models</source>
<translation>8 现成模型</translation>
</message>
<message>
<source>A break costs {cost:,.0f} to repair, and {value:g} for each m³ not delivered.</source>
<translation>每次爆管的维修费为 {cost:,.0f}，每缺供 1 m³ 水计 {value:g}。</translation>
</message>
<message>
<source>A break farther than this from any pipe is not used.</source>
<translation>距任何管段都超过此距离的爆管记录不予采用。</translation>
</message>
<message>
<source>A burst here is more likely misplaced</source>
<translation>此处爆管多半会定位错误</translation>
</message>
<message>
<source>A burst is evident</source>
<translation>爆管迹象明显</translation>
</message>
<message>
<source>A burst is sought at a junction, with a constant flow from hour {hour:g} of the model.</source>
<translation>在节点处搜索爆管，假定其流量自模型第 {hour:g} 小时起恒定。</translation>
</message>
<message>
<source>A dead end this close to another pipe is reported.</source>
<translation>报告与其他管段的距离在此范围内的管道末端。</translation>
</message>
<message>
<source>A drift of logger {name} explains the readings as well as a burst does. Check it.</source>
<translation>监测点 {name} 的漂移与爆管同样能解释监测数据。请检查该监测点。</translation>
</message>
<message>
<source>A failure is severe or worse in {severe:,.1f} km of the {total:,.1f} km of pipe.</source>
<translation>在 {total:,.1f} km 管道中，有 {severe:,.1f} km 的失效后果为严重或更高。</translation>
</message>
<message>
<source>A fire of {flow:g} L/s was tried at a sample: the {count:,} of {total:,} junctions that lose most pressure.</source>
<translation>以 {flow:g} L/s 的消防流量抽样试算：在 {total:,} 个节点中取压力下降最多的 {count:,} 个。</translation>
</message>
<message>
<source>A fire of {flow:g} L/s was tried at all {count:,} junctions.</source>
<translation>已在全部 {count:,} 个节点试算 {flow:g} L/s 的消防流量。</translation>
</message>
<message>
<source>A junction at the edge of an outage loses the share of its demand that belongs to its dead pipes.</source>
<translation>停水区边缘的节点，其节点流量中属于失效管段的部分将被扣除。</translation>
</message>
<message>
<source>A junction that gives it today still will. Unset, a loss of 32 L/s is only reported.</source>
<translation>现状能提供该流量的节点仍须能提供。不设置时，仅按 32 L/s 报告损失。</translation>
</message>
<message>
<source>A junction's weight in the score. Unset, its demand.</source>
<translation>节点在失效后果值中的重要系数。未设置时取节点流量。</translation>
</message>
<message>
<source>A label for your prices, such as EUR. Nothing is converted.</source>
<translation>价格的货币标签，如 EUR。不作任何换算。</translation>
</message>
<message>
<source>A later Mainstay wrote this table. Update the plugin.</source>
<translation>此表由更新版本的 Mainstay 写出。请升级插件。</translation>
</message>
<message>
<source>A layer of the network, ready for any analysis.</source>
<translation>管网的一个图层，可直接用于各项分析。</translation>
</message>
<message>
<source>A layer through time may have {limit:,} features at most. Shorten the duration.</source>
<translation>时序图层最多可有 {limit:,} 个要素。请缩短历时。</translation>
</message>
<message>
<source>A misfit is a root mean square. A sensor that is held out is compared with a fit that never saw it, so its offset counts against it.</source>
<translation>偏差为均方根值。留出的监测点与未使用该点的拟合结果比较，因此其零点偏移也计入偏差。</translation>
</message>
<message>
<source>A pipe whose failure loses no water ranks last, and is renewed only to complete a project.</source>
<translation>失效时不损失水量的管段排在最后，仅为凑足项目长度而改造。</translation>
</message>
<message>
<source>A pipe's consequence is the higher of its percentiles by failure score and by demand lost.</source>
<translation>管段的失效后果取其失效后果值百分位与损失水量百分位中的较高者。</translation>
</message>
<message>
<source>A plan by percentiles uses it only if it is set.</source>
<translation>按百分位的计划仅在设置后才使用它。</translation>
</message>
<message>
<source>A row for each: points, or a table with the pipe or the coordinates.</source>
<translation>每次一行：点，或带有管道编号或坐标的表。</translation>
</message>
<message>
<source>A scenario: by how much old pipes' breaks grow.</source>
<translation>一种情景：旧管爆管数的增长幅度。</translation>
</message>
<message>
<source>A short burst is placed by pressures alone, so {file} was not used.</source>
<translation>短时爆管仅依据压力定位，因此未使用 {file}。</translation>
</message>
<message>
<source>A short burst needs readings from just before it, and {count} or more quiet ones to learn the noise from.</source>
<translation>短时爆管需要紧邻其前的读数，以及至少 {count} 个平静期读数来学习噪声。</translation>
</message>
<message>
<source>A table like the readings, with meters named by link and levels by tank.</source>
<translation>格式同监测数据的表格，流量计以连接段命名，水位以水池命名。</translation>
</message>
<message>
<source>A test on your own records</source>
<translation>用您自己的记录检验</translation>
</message>
<message>
<source>A tolerance of {tolerance:g} m takes in too many ends at once. Lower it, and check the layer's CRS.</source>
<translation>{tolerance:g} m 的容差一次涉及的端点过多。请减小容差，并检查图层的坐标系。</translation>
</message>
<message>
<source>A unit that the table states wins. Levels are in metres.</source>
<translation>表中注明的单位优先。水位以米计。</translation>
</message>
<message>
<source>A unit that the table states wins. Readings that look like another unit are refused.</source>
<translation>表中注明的单位优先。看起来属于其他单位的数据会被拒绝。</translation>
</message>
<message>
<source>A unit written in the text wins.</source>
<translation>文本中写明的单位优先。</translation>
</message>
<message>
<source>A year or a date.</source>
<translation>年份或日期。</translation>
</message>
<message>
<source>A yes, or a name such as that of a hospital. Unset, a field named 'critical'.</source>
<translation>填“是”或名称（如医院名称）。不设置时，使用名为“critical”的字段。</translation>
</message>
<message>
<source>A {kind} is not a network. Give a WaterNetworkModel, or what read_inp returns.</source>
<translation>{kind} 不是管网。请提供 WaterNetworkModel 或 read_inp 的返回值。</translation>
</message>
<message>
<source>About 1 : {ratio:,.0f}, by the pipes' lengths</source>
<translation>按管长推算，约 1 : {ratio:,.0f}</translation>
</message>
<message>
<source>Above the datum of the elevations. Used where a source has no head of its own.</source>
<translation>与地面标高同一基准。用于自身没有水头值的水源。</translation>
</message>
<message>
<source>Above the highest pressure: junctions {names}.</source>
<translation>超过最高压力：节点 {names}。</translation>
</message>
<message>
<source>Above the highest velocity: pipes {names}.</source>
<translation>超过最大流速：管段 {names}。</translation>
</message>
<message>
<source>Added demand lost if it fails to close (L/s)</source>
<translation>关阀失败时增加的损失水量 (L/s)</translation>
</message>
<message>
<source>Added loss if it fails to close</source>
<translation>关不严时增加的损失</translation>
</message>
<message>
<source>Added score if it fails to close</source>
<translation>关阀失败时增加的后果值</translation>
</message>
<message>
<source>Added to the value of the water not delivered.</source>
<translation>与缺供水量的价值相加。</translation>
</message>
<message>
<source>Added water lost if it fails to close (m³)</source>
<translation>关不严时增加的缺供水量 (m³)</translation>
</message>
<message>
<source>Adjacent pipes are added until it is this long.</source>
<translation>不断加入相邻管段，直至达到此长度。</translation>
</message>
<message>
<source>Against one zone, surplus energy goes from {s1:.1f} to {s2:.1f} kW, pumping from {p1:.1f} to {p2:.1f} kW, and the highest pressure from {h1:.0f} m to {h2:.0f} m.</source>
<translation>与不分区相比，富余能量从 {s1:.1f} kW 变为 {s2:.1f} kW，泵站能耗从 {p1:.1f} kW 变为 {p2:.1f} kW，最高压力从 {h1:.0f} m 变为 {h2:.0f} m。</translation>
</message>
<message>
<source>Age</source>
<translation>管龄</translation>
</message>
<message>
<source>Ageing (% a year)</source>
<translation>老化（%/年）</translation>
</message>
<message>
<source>All</source>
<translation>全部</translation>
</message>
<message>
<source>Allowing for model error, they remove {low:.0%} to {high:.0%}.</source>
<translation>考虑模型误差后，可消除 {low:.0%} 至 {high:.0%}。</translation>
</message>
<message>
<source>Almost no water flows, so the ranking means nothing. Check the demands.</source>
<translation>管网中几乎没有流量，排序没有意义。请检查节点流量。</translation>
</message>
<message>
<source>Alone, they bring the rest of their network from its GeoPackage or group.</source>
<translation>只选管段时，管网的其余图层取自其 GeoPackage 或图层组。</translation>
</message>
<message>
<source>Along the pipes.</source>
<translation>沿管线计。</translation>
</message>
<message>
<source>An INP file in any units. Results are metric.</source>
<translation>任意单位的 INP 文件。结果采用公制。</translation>
</message>
<message>
<source>An atlas needs a renewal plan with projects, or a failure result. Choose one.</source>
<translation>图集需要含项目的改造计划或失效后果图层。请选择其一。</translation>
</message>
<message>
<source>An earlier install was left half finished, and is replaced.</source>
<translation>上次安装未完成，现予以替换。</translation>
</message>
<message>
<source>An earlier install was left half finished.</source>
<translation>上次安装未完成。</translation>
</message>
<message>
<source>An input file that EPANET 2.2, EPANET 2.3 and WNTR all read.</source>
<translation>EPANET 2.2、EPANET 2.3 和 WNTR 均可读取的输入文件。</translation>
</message>
<message>
<source>An older WNTR is already in use. Restart QGIS to use the new one.</source>
<translation>旧版 WNTR 已在使用中。请重启 QGIS 以使用新版。</translation>
</message>
<message>
<source>And {count} more, in the log and the report.</source>
<translation>另有 {count} 条，见日志和报告。</translation>
</message>
<message>
<source>Annual cost</source>
<translation>年费用折算值</translation>
</message>
<message>
<source>Another leak, near {names}, began at about that time and may be the one meant.</source>
<translation>{names} 附近另有一处漏损大约同时开始，所指的可能是该处。</translation>
</message>
<message>
<source>Any demand goes to the nearest junction.</source>
<translation>其用水量计入最近的节点。</translation>
</message>
<message>
<source>Any of {names} would fit as well.</source>
<translation>换成 {names} 中的任一条，拟合同样好。</translation>
</message>
<message>
<source>Arabic</source>
<translation>阿拉伯文</translation>
</message>
<message>
<source>Are the demands in L/s?</source>
<translation>节点流量的单位是 L/s 吗？</translation>
</message>
<message>
<source>Are the diameters in inches or metres? They must be in mm.</source>
<translation>管径是否以英寸或米为单位？必须以 mm 为单位。</translation>
</message>
<message>
<source>Are the lengths in metres, and is the CRS right?</source>
<translation>管长是否以米为单位？坐标系是否正确？</translation>
</message>
<message>
<source>Area</source>
<translation>片区</translation>
</message>
<message>
<source>As a multiple of the economic flow.</source>
<translation>以经济流量的倍数计。</translation>
</message>
<message>
<source>As a share of a new pipe of that size.</source>
<translation>占同管径新管价格的比例。</translation>
</message>
<message>
<source>As in the settings</source>
<translation>同设置表</translation>
</message>
<message>
<source>As today, some limits are missed.</source>
<translation>与现状一样，部分约束未能满足。</translation>
</message>
<message>
<source>As {count} projects they remove {share:.0%} of the risk, which today is {total} {unit}.</source>
<translation>它们组成 {count} 个项目，可消除 {share:.0%} 的风险；现状风险为 {total} {unit}。</translation>
</message>
<message>
<source>Assumptions</source>
<translation>假定</translation>
</message>
<message>
<source>At each step of {hours:g} hours every junction with demand keeps {pressure:g} m, or what it has then today if that is lower, and tanks end within {slack:g} m of today. Demands are met in full.</source>
<translation>在 {hours:g} 小时的每个时段，有需水量的节点都保持 {pressure:g} m，若现状该时段更低则保持现状；水池最终水位与现状相差不超过 {slack:g} m。需水量全部得到满足。</translation>
</message>
<message>
<source>At every junction of both. Slower.</source>
<translation>在两个管网的每个节点上计算。较慢。</translation>
</message>
<message>
<source>At hour {hour:g}, pressure runs from {low:.1f} m to {high:.1f} m.</source>
<translation>第 {hour:g} 小时，压力在 {low:.1f} m 至 {high:.1f} m 之间。</translation>
</message>
<message>
<source>At loggers and tests that were held out, the error goes from {before:.2f} m to {after:.2f} m.</source>
<translation>在留出的监测点和试验处，误差由 {before:.2f} m 变为 {after:.2f} m。</translation>
</message>
<message>
<source>At night, above the highest pressure: junctions {names}.</source>
<translation>夜间超过最高压力的节点：{names}。</translation>
</message>
<message>
<source>At random</source>
<translation>随机顺序</translation>
</message>
<message>
<source>At some time of the day.</source>
<translation>在一天中的某个时刻。</translation>
</message>
<message>
<source>At those fitted, it goes from {before:.2f} m to {after:.2f} m.</source>
<translation>在参与拟合处，误差由 {before:.2f} m 变为 {after:.2f} m。</translation>
</message>
<message>
<source>At today's demand, the works leave junctions {names} newly short at some hours. Pumps may switch at other times: simulate the new network.</source>
<translation>在现状需水量下，工程使节点 {names} 在某些时段新出现压力不足。水泵启停时刻可能改变：请模拟新管网。</translation>
</message>
<message>
<source>At {count:,} the network does not balance, and the flow is unknown.</source>
<translation>有 {count:,} 处管网不收敛，流量未知。</translation>
</message>
<message>
<source>Atlas pages</source>
<translation>图集页数</translation>
</message>
<message>
<source>Available fire flow</source>
<translation>可用消防流量</translation>
</message>
<message>
<source>Available flow (L/s)</source>
<translation>可用流量 (L/s)</translation>
</message>
<message>
<source>Available flow before (L/s)</source>
<translation>原可用流量（L/s）</translation>
</message>
<message>
<source>Baltic</source>
<translation>波罗的海文</translation>
</message>
<message>
<source>Barriers</source>
<translation>障碍</translation>
</message>
<message>
<source>Basis of risk</source>
<translation>风险依据</translation>
</message>
<message>
<source>Began</source>
<translation>开始时间</translation>
</message>
<message>
<source>Below this, next to no water is drawn.</source>
<translation>低于此值时几乎无法用水。</translation>
</message>
<message>
<source>Beside other budgets</source>
<translation>与其他预算的比较</translation>
</message>
<message>
<source>Best fit</source>
<translation>最佳拟合</translation>
</message>
<message>
<source>Best junction</source>
<translation>最可能节点</translation>
</message>
<message>
<source>Blue junctions gain pressure in the other network, and red ones lose it.</source>
<translation>蓝色节点在另一管网中压力升高，红色节点压力降低。</translation>
</message>
<message>
<source>Both an EPANET file and layers were given. The file was used.</source>
<translation>同时给出了 EPANET 文件和图层，已采用文件。</translation>
</message>
<message>
<source>Both networks have the same isolation valves. Add those of any new mains to their layer.</source>
<translation>两个管网使用相同的隔断阀。请把新干管的阀门加入该图层。</translation>
</message>
<message>
<source>Boundary pipe</source>
<translation>边界管段</translation>
</message>
<message>
<source>Boundary pipes</source>
<translation>边界管段</translation>
</message>
<message>
<source>Break filter</source>
<translation>爆管记录筛选条件</translation>
</message>
<message>
<source>Breaks</source>
<translation>爆管记录</translation>
</message>
<message>
<source>Breaks a year</source>
<translation>年爆管次数</translation>
</message>
<message>
<source>Breaks a year must be zero or more, and somewhere above zero. Correct the field.</source>
<translation>年爆管次数不得为负，且不能全为零。请更正该字段。</translation>
</message>
<message>
<source>Breaks caught (%), ranking by</source>
<translation>命中的爆管 (%)，排序依据</translation>
</message>
<message>
<source>Breaks count per metre, and an empty count is taken as none.</source>
<translation>爆管次数按单位管长计，空值视为 0 次。</translation>
</message>
<message>
<source>Breaks field</source>
<translation>爆管次数字段</translation>
</message>
<message>
<source>Breaks for 100 km a year</source>
<translation>每百公里年爆管次数</translation>
</message>
<message>
<source>Breaks in all</source>
<translation>爆管总数</translation>
</message>
<message>
<source>Breaks on record</source>
<translation>历史爆管次数</translation>
</message>
<message>
<source>Breaks were joined to the pipes' feature numbers. If they mean a field, set 'Pipe id field'.</source>
<translation>爆管记录按管道的要素编号连接。若指的是某个字段，请设置“管道编号字段”。</translation>
</message>
<message>
<source>Breaks with no renewal</source>
<translation>不更新时的爆管数</translation>
</message>
<message>
<source>Breaks without a pipe's id go to the nearest pipe within {distance:g} m.</source>
<translation>未注明管段编号的爆管记录归入 {distance:g} m 内最近的管段。</translation>
</message>
<message>
<source>Breaks, high</source>
<translation>爆管数上限</translation>
</message>
<message>
<source>Breaks, low</source>
<translation>爆管数下限</translation>
</message>
<message>
<source>Budget</source>
<translation>预算</translation>
</message>
<message>
<source>Budget for a year</source>
<translation>年度预算</translation>
</message>
<message>
<source>Budget × {factor:g}</source>
<translation>预算 × {factor:g}</translation>
</message>
<message>
<source>Build network</source>
<translation>构建管网</translation>
</message>
<message>
<source>Build the blue mains in the order of their numbers.</source>
<translation>按编号顺序修建蓝色干管。</translation>
</message>
<message>
<source>Build them in this order, each with a valve at both ends. Check each route on the ground.</source>
<translation>按此顺序修建，每条两端各设一个阀门。请实地核查每条线路。</translation>
</message>
<message>
<source>Builds a network from the register's lines, forecasts its breaks, finds what each costs, and plans projects within a budget.</source>
<translation>由台账管线构建管网，预测爆管，评价每次失效的后果，并在预算内安排改造项目。</translation>
</message>
<message>
<source>Builds a network from the register's lines, leaves out islands, and ranks its pipes.</source>
<translation>由台账中的管线构建管网，略去孤立区，再对管段排序。</translation>
</message>
<message>
<source>Burst flow (L/s)</source>
<translation>爆管流量 (L/s)</translation>
</message>
<message>
<source>Burst location</source>
<translation>爆管定位</translation>
</message>
<message>
<source>Burst rank</source>
<translation>爆管排名</translation>
</message>
<message>
<source>Burst ranking</source>
<translation>爆管可能性排序</translation>
</message>
<message>
<source>Bursts located (%)</source>
<translation>可定位的爆管 (%)</translation>
</message>
<message>
<source>Bursts of {flow:g} L/s are taken to be equally likely at every junction, and to count as located within {reach:g} m.</source>
<translation>假定各节点发生 {flow:g} L/s 爆管的可能性相同，定位误差在 {reach:g} m 内即算成功。</translation>
</message>
<message>
<source>Buys the most risk removed for a budget, as projects of adjacent pipes. Risk is breaks a year times the water that a break fails to deliver.
Run 'Forecast breaks' and 'Failure consequence' on one layer, and give that layer here. A layer with no forecast is planned by the percentiles of its renewal and failure scores.</source>
<translation>在预算内以相邻管段组成项目，消除尽可能多的风险。风险等于年爆管次数乘以每次爆管的缺供水量。
请对同一图层先运行“爆管预测”和“失效后果评价”，再在此选用该图层。没有预测结果的图层按改造评分和失效评分的百分位数安排。</translation>
</message>
<message>
<source>By its own lengths the model is drawn at {scale:.4g} m to a unit, and was measured so.</source>
<translation>按模型自身的管长，图上每单位为 {scale:.4g} m，已据此量算。</translation>
</message>
<message>
<source>CRS of the EPANET file</source>
<translation>EPANET 文件的坐标系</translation>
</message>
<message>
<source>CSV, xlsx or a table: a 'time' column and a column a sensor, or columns 'time', 'sensor' and 'value'.</source>
<translation>CSV、xlsx 或表格：一列“time”加每个监测点一列，或“time”“sensor”“value”三列。</translation>
</message>
<message>
<source>Calibrate</source>
<translation>模型校核</translation>
</message>
<message>
<source>Calibrate the model, and tick 'Robust'.</source>
<translation>请校核模型，并勾选“稳健设计”。</translation>
</message>
<message>
<source>Calibrated elsewhere</source>
<translation>已在别处校核</translation>
</message>
<message>
<source>Calibration</source>
<translation>模型校核结果</translation>
</message>
<message>
<source>Cancelled.</source>
<translation>已取消。</translation>
</message>
<message>
<source>Cannot read {file}: {cause}.</source>
<translation>无法读取 {file}：{cause}。</translation>
</message>
<message>
<source>Cannot write {file}. Check the folder, and that the file is not open.</source>
<translation>无法写入 {file}。请检查文件夹，并确认文件未被打开。</translation>
</message>
<message>
<source>Cannot write {file}: {cause}.</source>
<translation>无法写入 {file}：{cause}。</translation>
</message>
<message>
<source>Capital cost</source>
<translation>建造费</translation>
</message>
<message>
<source>Capital cost covers pipes and stations. Annual cost is its yearly share plus pumping energy.</source>
<translation>建造费包括管道和站点。年费用为建造费的年折算值加上泵站电费。</translation>
</message>
<message>
<source>Cause</source>
<translation>原因</translation>
</message>
<message>
<source>Central European</source>
<translation>中欧文</translation>
</message>
<message>
<source>Change</source>
<translation>变化</translation>
</message>
<message>
<source>Change (m)</source>
<translation>变化量 (m)</translation>
</message>
<message>
<source>Change in demand (%)</source>
<translation>需水量变化 (%)</translation>
</message>
<message>
<source>Change in flow (L/s)</source>
<translation>流量变化（L/s）</translation>
</message>
<message>
<source>Change in head loss (%)</source>
<translation>水头损失变化 (%)</translation>
</message>
<message>
<source>Change in pressure</source>
<translation>压力变化</translation>
</message>
<message>
<source>Change in pressure (m)</source>
<translation>压力变化（m）</translation>
</message>
<message>
<source>Change in roughness</source>
<translation>粗糙系数的变化</translation>
</message>
<message>
<source>Check its head against the other sources, and look for a missing pump or check valve.</source>
<translation>请对照其他水源检查其水头，并查看是否缺少水泵或止回阀。</translation>
</message>
<message>
<source>Check network</source>
<translation>检查管网</translation>
</message>
<message>
<source>Check the negative demands at {names}.</source>
<translation>请检查 {names} 处的负需水量。</translation>
</message>
<message>
<source>Check the stations' sites and your own prices, and add storage and a second feed.</source>
<translation>请核实各站的站址和实际价格，并增设蓄水设施和第二路供水。</translation>
</message>
<message>
<source>Check their elevations, the sources' heads, and any negative demands.</source>
<translation>请检查其高程、水源水头以及负需水量。</translation>
</message>
<message>
<source>Check valve</source>
<translation>止回阀</translation>
</message>
<message>
<source>Choose a pipes layer and a junctions layer, or an EPANET file.</source>
<translation>请选择管段图层和节点图层，或一个 EPANET 文件。</translation>
</message>
<message>
<source>Choose the other network: its pipes, or its EPANET file.</source>
<translation>请选择另一管网：其管道图层或 EPANET 文件。</translation>
</message>
<message>
<source>Chooses a catalogue diameter for every pipe, for the hour of peak demand, and finds the designs that no other beats on both cost and resilience (fixed heads) or on both cost and surplus energy (pumped).
Each design is checked over the whole run, and against any fire flow. One is applied.</source>
<translation>按用水高峰时段为每根管段选择市售管径，并求出在造价与恢复力（水头固定）或造价与富余能量（泵站供水）两方面均不被其他方案超越的方案。
每个方案都经过全时段和消防流量校核，并采用其中之一。</translation>
</message>
<message>
<source>Choose…</source>
<translation>请选择…</translation>
</message>
<message>
<source>Chosen</source>
<translation>已选用</translation>
</message>
<message>
<source>Class of loss</source>
<translation>损失等级</translation>
</message>
<message>
<source>Classes</source>
<translation>分级</translation>
</message>
<message>
<source>Classes of loss part at {shares} of a day's supply, which here is {bounds} {unit}.</source>
<translation>损失等级按日供水量的 {shares} 划分，在此为 {bounds} {unit}。</translation>
</message>
<message>
<source>Classes part at {shares} of the whole network, which here is {bounds} {unit}.</source>
<translation>各等级以全管网的 {shares} 为界，此处为 {bounds} {unit}。</translation>
</message>
<message>
<source>Click a pipe for its shut-off</source>
<translation>点击管段查看关阀方案</translation>
</message>
<message>
<source>Click the burst on the map, or give the pipe's id.</source>
<translation>请在地图上点选爆管位置，或给出管段编号。</translation>
</message>
<message>
<source>Click the map near the pipe.</source>
<translation>在管段附近点击地图。</translation>
</message>
<message>
<source>Close the pipes listed beside each station. Test each zone first, by closing them for a night.</source>
<translation>关闭各站旁所列管段。先关闭一夜，以检验各分区。</translation>
</message>
<message>
<source>Closed</source>
<translation>已关闭</translation>
</message>
<message>
<source>Closed and check-valve pipes are taken as open: {names}.</source>
<translation>关闭的管段和带止回阀的管段按开启处理：{names}。</translation>
</message>
<message>
<source>Closed or one-way links, or empty tanks, cut off these junctions: {names}. While cut off they draw no water and have no pressure.</source>
<translation>关闭或单向的管段，或已放空的水池，使这些节点断水：{names}。断水期间它们不用水，也没有压力值。</translation>
</message>
<message>
<source>Closed valve field</source>
<translation>阀门关闭字段</translation>
</message>
<message>
<source>Closed valves shut these pipes throughout, whatever the controls say: {names}.</source>
<translation>以下管段因阀门关闭而始终关闭，不受控制规则影响：{names}。</translation>
</message>
<message>
<source>Closing the pipes makes the water over a day older at {names}, by up to {hours:.0f} hours. Plan to flush there.</source>
<translation>关闭管段使 {names} 处的水龄增加一天以上，最多 {hours:.0f} 小时。请安排冲洗。</translation>
</message>
<message>
<source>Colours are the usual hydrant classes. A triangle does not give its required flow.</source>
<translation>颜色为常用的消火栓等级。三角形表示达不到所需流量。</translation>
</message>
<message>
<source>Columns 'code' and 'means': your own codes, each with a word such as steel, closed or out of service.</source>
<translation>含“code”和“means”两列：您自己的代码，以及各自对应的词，如钢、关闭、废弃。</translation>
</message>
<message>
<source>Columns 'diameter_mm' and 'cost_per_m'. Unset, He and Yuan's prices in yuan.</source>
<translation>含“diameter_mm”和“cost_per_m”两列。未设置时采用何忠华、袁一星的造价（元）。</translation>
</message>
<message>
<source>Columns 'diameter_mm' and 'velocity_ms'. A row holds from its diameter up to the next.</source>
<translation>含“diameter_mm”和“velocity_ms”两列。每行适用于该管径至下一管径之间。</translation>
</message>
<message>
<source>Columns 'material', 'roughness' and 'age_years', in place of the built-in table.</source>
<translation>含“material”“roughness”和“age_years”三列，用以替代内置表。</translation>
</message>
<message>
<source>Comma</source>
<translation>逗号</translation>
</message>
<message>
<source>Compare fire flow</source>
<translation>比较消防流量</translation>
</message>
<message>
<source>Compare networks</source>
<translation>比较管网</translation>
</message>
<message>
<source>Compare the loss from failures</source>
<translation>比较故障损失</translation>
</message>
<message>
<source>Compare these pressures with a few measured ones before you rely on the model.</source>
<translation>采信模型之前，请将这些压力与几处实测值比较。</translation>
</message>
<message>
<source>Comparison</source>
<translation>方案比较</translation>
</message>
<message>
<source>Comparison at hour {hour:g}</source>
<translation>第 {hour:g} 小时的方案比较</translation>
</message>
<message>
<source>Confirm on site which pipe valves {names} shut.</source>
<translation>请现场确认阀门 {names} 控制的是哪条管段。</translation>
</message>
<message>
<source>Connected parts after</source>
<translation>构建后的连通分量数</translation>
</message>
<message>
<source>Connected parts before</source>
<translation>构建前的连通分量数</translation>
</message>
<message>
<source>Connected parts: {before} before, {after} after. Length: {drawn:,.1f} m before, {built:,.1f} m after.</source>
<translation>连通分量：构建前 {before} 个，构建后 {after} 个。总管长：构建前 {drawn:,.1f} m，构建后 {built:,.1f} m。</translation>
</message>
<message>
<source>Connectivity only</source>
<translation>仅连通性</translation>
</message>
<message>
<source>Connectivity only needs no elevations, diameters or demands, and ignores pressure.</source>
<translation>仅连通性模式不需要标高、管径或节点流量，也不考虑压力。</translation>
</message>
<message>
<source>Connectivity only: pumps, and links that controls can open, count as open.</source>
<translation>仅连通性：水泵及可由控制规则开启的管段按开启处理。</translation>
</message>
<message>
<source>Connectivity only: tanks count as sources that never run dry.</source>
<translation>仅按连通性计算：水池视为永不放空的水源。</translation>
</message>
<message>
<source>Consequence class</source>
<translation>后果等级</translation>
</message>
<message>
<source>Consequence of pipe failure</source>
<translation>管道失效后果</translation>
</message>
<message>
<source>Consequence rank</source>
<translation>后果排名</translation>
</message>
<message>
<source>Consequence score</source>
<translation>失效后果值</translation>
</message>
<message>
<source>Control valves: lines with 'valve_type', 'diam_mm' and 'setting'.</source>
<translation>控制阀：含“valve_type”“diam_mm”和“setting”的线要素。</translation>
</message>
<message>
<source>Convergence of the search</source>
<translation>搜索的收敛过程</translation>
</message>
<message>
<source>Coordinates or tags that are unreadable or belong to nothing were skipped: {names}.</source>
<translation>已跳过无法读取或没有对应对象的坐标和标签：{names}。</translation>
</message>
<message>
<source>Copies a whole network under a new name, so that you can edit it and leave today's untouched.
Draw and change pipes with QGIS's own tools, and then run 'Compare networks'.</source>
<translation>以新名称复制整个管网，以便编辑而不改动现状管网。
用 QGIS 自带的工具绘制和修改管道，然后运行“比较管网”。</translation>
</message>
<message>
<source>Copy as a variant</source>
<translation>复制为方案</translation>
</message>
<message>
<source>Copy them beside the project</source>
<translation>复制到工程旁边</translation>
</message>
<message>
<source>Correct the field, or tick 'Take ends and lengths from the geometry'.</source>
<translation>请更正该字段，或勾选“端点和长度取自几何”。</translation>
</message>
<message>
<source>Cost</source>
<translation>造价</translation>
</message>
<message>
<source>Cost of a PRV station</source>
<translation>减压站造价</translation>
</message>
<message>
<source>Cost of a booster station</source>
<translation>加压泵站造价</translation>
</message>
<message>
<source>Cost of repairing a break</source>
<translation>每次爆管的维修费</translation>
</message>
<message>
<source>Count</source>
<translation>数量</translation>
</message>
<message>
<source>Counts as located within (m)</source>
<translation>视为定位成功的距离 (m)</translation>
</message>
<message>
<source>Critical customer field</source>
<translation>重要用户字段</translation>
</message>
<message>
<source>Critical customers</source>
<translation>重要用户</translation>
</message>
<message>
<source>Crosses a zone boundary</source>
<translation>跨越分区边界</translation>
</message>
<message>
<source>Cuckoo search</source>
<translation>杜鹃算法</translation>
</message>
<message>
<source>Currency</source>
<translation>货币</translation>
</message>
<message>
<source>Curve</source>
<translation>曲线</translation>
</message>
<message>
<source>Customer demand field</source>
<translation>用户用水量字段</translation>
</message>
<message>
<source>Customer-hours</source>
<translation>停水户时数</translation>
</message>
<message>
<source>Customers</source>
<translation>用户</translation>
</message>
<message>
<source>Customers affected</source>
<translation>受影响用户</translation>
</message>
<message>
<source>Customers at {names} are under the fire pressure even without a fire. They limit no other junction.</source>
<translation>{names} 处的用户在无火灾时也低于消防压力。它们不限制其他节点。</translation>
</message>
<message>
<source>Customers given a second feed</source>
<translation>获得第二路供水的用户</translation>
</message>
<message>
<source>Customers who limit other junctions</source>
<translation>限制其他节点的用户</translation>
</message>
<message>
<source>Customers {names} are over {distance:g} m from any pipe, and are not counted.</source>
<translation>用户 {names} 距任何管段都超过 {distance:g} m，未予计入。</translation>
</message>
<message>
<source>Customers' junctions under {pressure:g} m at some hour go from {before:,} to {after:,}; {newly:,} are newly so.</source>
<translation>某些时段低于 {pressure:g} m 的用户节点由 {before:,} 个变为 {after:,} 个，其中 {newly:,} 个是新增的。</translation>
</message>
<message>
<source>Cut off</source>
<translation>断水</translation>
</message>
<message>
<source>Cyrillic</source>
<translation>西里尔文</translation>
</message>
<message>
<source>Damping</source>
<translation>阻尼因子</translation>
</message>
<message>
<source>Dark, thick pipes are central and heavily loaded. This says nothing of their condition.</source>
<translation>深色粗线为处于枢纽位置且负荷高的管段。这与其管况无关。</translation>
</message>
<message>
<source>Date and time of the model's start</source>
<translation>模型起始的日期和时间</translation>
</message>
<message>
<source>Date of the break</source>
<translation>爆管日期</translation>
</message>
<message>
<source>Day first</source>
<translation>日在前</translation>
</message>
<message>
<source>Decade laid</source>
<translation>敷设年代</translation>
</message>
<message>
<source>Decimal commas were read as points on lines {lines}.</source>
<translation>第 {lines} 行的逗号已按小数点读取。</translation>
</message>
<message>
<source>Decimal mark</source>
<translation>小数点符号</translation>
</message>
<message>
<source>Deficit removed (%)</source>
<translation>消除的压力不足 (%)</translation>
</message>
<message>
<source>Demand (L/s)</source>
<translation>节点流量 (L/s)</translation>
</message>
<message>
<source>Demand at low pressure</source>
<translation>低压时的用水量</translation>
</message>
<message>
<source>Demand category</source>
<translation>用水类别</translation>
</message>
<message>
<source>Demand factor</source>
<translation>用水量系数</translation>
</message>
<message>
<source>Demand factor at which a deficit begins</source>
<translation>开始出现压力不足的用水量系数</translation>
</message>
<message>
<source>Demand lost (L/s)</source>
<translation>损失水量 (L/s)</translation>
</message>
<message>
<source>Demand lost at hour {hour:g}: {flow:.2f} L/s.</source>
<translation>第 {hour:g} 小时的损失水量：{flow:.2f} L/s。</translation>
</message>
<message>
<source>Demand with what is passed on (L/s)</source>
<translation>含转输的流量 (L/s)</translation>
</message>
<message>
<source>Demands at that hour are multiplied by {factor:g} and met in full. Tanks and pumps are as today's demand leaves them.</source>
<translation>该时段用水量乘以 {factor:g} 并全部满足。水池和水泵保持现状用水量下的状态。</translation>
</message>
<message>
<source>Depreciation and repair (% a year)</source>
<translation>折旧和大修费率（%/年）</translation>
</message>
<message>
<source>Design</source>
<translation>方案</translation>
</message>
<message>
<source>Design to apply</source>
<translation>要应用的方案</translation>
</message>
<message>
<source>Design to pick</source>
<translation>方案选取方式</translation>
</message>
<message>
<source>Design zoned supply</source>
<translation>分区供水设计</translation>
</message>
<message>
<source>Design {design} is the first tried that holds on the drawn models.</source>
<translation>方案 {design} 是所试方案中第一个在抽样模型上满足要求的。</translation>
</message>
<message>
<source>Designs</source>
<translation>各方案</translation>
</message>
<message>
<source>Designs above today's greatest pressure, {today:.0f} m, were passed over.</source>
<translation>超过现状最高压力 {today:.0f} m 的方案未予采用。</translation>
</message>
<message>
<source>Designs that need over {lift:g} m more head than the widest pipes are left off the front.</source>
<translation>所需水头比全部采用最大管径时高出 {lift:g} m 以上的方案不列入前沿。</translation>
</message>
<message>
<source>Details</source>
<translation>详情</translation>
</message>
<message>
<source>Detect</source>
<translation>自动识别</translation>
</message>
<message>
<source>Detected if there is at least one for every 50 pipes.</source>
<translation>每 50 条管段至少有一个时，自动识别为是。</translation>
</message>
<message>
<source>Detected: expected loss if the pipes have a forecast.</source>
<translation>自动判断：管段有预测结果时按期望损失。</translation>
</message>
<message>
<source>Diameter (m)</source>
<translation>直径 (m)</translation>
</message>
<message>
<source>Diameter (mm)</source>
<translation>管径 (mm)</translation>
</message>
<message>
<source>Diameter before (mm)</source>
<translation>原管径 (mm)</translation>
</message>
<message>
<source>Diameter field</source>
<translation>管径字段</translation>
</message>
<message>
<source>Diameter where empty (mm)</source>
<translation>管径为空时的取值 (mm)</translation>
</message>
<message>
<source>Diameters are read in {unit} unless the text says otherwise, and nominal sizes are taken as bores.</source>
<translation>除非文本另有注明，管径按 {unit} 读取，公称直径视为内径。</translation>
</message>
<message>
<source>Disabled controls and rules are written as comments.</source>
<translation>已停用的控制和规则写为注释。</translation>
</message>
<message>
<source>Dissipated power (W/m)</source>
<translation>耗散功率 (W/m)</translation>
</message>
<message>
<source>Divides the network into connected zones whose highest and lowest ground differ by at most the relief.
It needs only elevations and connections. Real terrain leaves some tiny zones; a least zone size merges them.</source>
<translation>将管网划分为内部连通的分区，使区内最高点与最低点的高差不超过允许值。
只需要地面标高和连接关系。实际地形会留下一些很小的分区，可用最小分区规模将其合并。</translation>
</message>
<message>
<source>Do the works in the order of their numbers.</source>
<translation>请按编号顺序施工。</translation>
</message>
<message>
<source>Done</source>
<translation>已完成</translation>
</message>
<message>
<source>Downloads WNTR, and anything else that is missing, into a folder of your QGIS profile. Nothing that QGIS ships is changed, and no restart is needed.</source>
<translation>将 WNTR 及其他缺少的组件下载到 QGIS 用户配置的文件夹中。不改动 QGIS 自带的任何内容，也无需重启。</translation>
</message>
<message>
<source>Drawn with it, such as sources, streets or a base map.</source>
<translation>与结果一同绘制，如水源、道路或底图。</translation>
</message>
<message>
<source>Duration (hours)</source>
<translation>模拟时长（小时）</translation>
</message>
<message>
<source>EPANET cannot open its files in {folder}. Set the environment variable TEMP to a folder whose path has only English letters, and restart QGIS.</source>
<translation>EPANET 无法打开 {folder} 中的文件。请把环境变量 TEMP 设为路径只含英文字母的文件夹，然后重启 QGIS。</translation>
</message>
<message>
<source>EPANET file</source>
<translation>EPANET 文件</translation>
</message>
<message>
<source>EPANET file, in place of the layers</source>
<translation>EPANET 文件（代替图层）</translation>
</message>
<message>
<source>EPANET files (*.inp)</source>
<translation>EPANET 文件 (*.inp)</translation>
</message>
<message>
<source>EPANET refused a value with error {code}. Check the network for extreme values.</source>
<translation>EPANET 拒绝了某个数值，错误码 {code}。请检查管网中是否有极端值。</translation>
</message>
<message>
<source>EPANET refuses the network. Correct what it names: {cause}</source>
<translation>EPANET 不接受此管网。请更正它指出的问题：{cause}</translation>
</message>
<message>
<source>Each counts as a material of its own, with no published rate.</source>
<translation>它们各自视为一种没有公开爆管率的管材。</translation>
</message>
<message>
<source>Each customer is taken to be connected to the nearest pipe.</source>
<translation>假定每个用户接在最近的管段上。</translation>
</message>
<message>
<source>Each design on the front was run to hour {hour:g}, and widened where it fell short. Its cost includes that.</source>
<translation>前沿上的每个方案均模拟至第 {hour:g} 小时，不足之处已放大管径，造价已包含此项。</translation>
</message>
<message>
<source>Each goes on its pipe, next to its junction. A valve with no gain of its own closes a loop together with the next.</source>
<translation>各阀门装在所列管段上、紧靠所列节点处。自身没有收益的阀门与下一个阀门共同截断一个环。</translation>
</message>
<message>
<source>Each is the difference from what would be expected without the burst.</source>
<translation>各图均为与无爆管时预期值之差。</translation>
</message>
<message>
<source>Each is tried at its nearest junction. Unset, every junction is.</source>
<translation>每个消火栓在最近的节点处试算。未设置时试算所有节点。</translation>
</message>
<message>
<source>Each leak is somewhere in the area around its number.</source>
<translation>每处漏损位于其编号周围的范围内。</translation>
</message>
<message>
<source>Each link across a boundary needs a closed valve, a PRV or a booster.</source>
<translation>跨越边界的每条连接段都需要关闭阀门，或设置减压阀或加压泵站。</translation>
</message>
<message>
<source>Each numbered zone is fed through its PRV, once the black pipes are closed.</source>
<translation>关闭黑色管段后，每个编号分区由其减压阀供水。</translation>
</message>
<message>
<source>Each numbered zone is fed through one station. Dotted pipes cross a boundary.</source>
<translation>每个编号分区由一个站点供水。虚线管段跨越边界。</translation>
</message>
<message>
<source>Each point of a multipoint is a customer, with an equal share of the feature's demand.</source>
<translation>多点要素的每个点算作一个用户，平分该要素的需水量。</translation>
</message>
<message>
<source>Ease the limits, add wider pipes to the catalogue, raise the source's head, or divide the network into zones. For a network in the ground, tick 'The network is built'.</source>
<translation>请放宽约束、在市售管径表中增加更大管径、提高水源水头，或对管网分区。对于已建管网，请勾选“管网已建成”。</translation>
</message>
<message>
<source>Economic velocity field</source>
<translation>经济流速字段</translation>
</message>
<message>
<source>Economic velocity table</source>
<translation>经济流速表</translation>
</message>
<message>
<source>Economic velocity, where none is given: {small:g} m/s under {size:g} mm, else {large:g} m/s.</source>
<translation>未给出经济流速时：管径小于 {size:g} mm 取 {small:g} m/s，其余取 {large:g} m/s。</translation>
</message>
<message>
<source>Edited since: {names}.</source>
<translation>此后已修改：{names}。</translation>
</message>
<message>
<source>Elevation (m)</source>
<translation>地面标高 (m)</translation>
</message>
<message>
<source>Elevation field</source>
<translation>标高字段</translation>
</message>
<message>
<source>Elevation model (DEM)</source>
<translation>数字高程模型 (DEM)</translation>
</message>
<message>
<source>Emitter flow at 1 m (L/s)</source>
<translation>1 m 压力下的射流流量 (L/s)</translation>
</message>
<message>
<source>Emitters and inflows are left out of the design: {names}.</source>
<translation>设计中不计射流点和入流：{names}。</translation>
</message>
<message>
<source>Emitters at {names} draw nothing while their pressure is negative.</source>
<translation>节点 {names} 的射流点在压力为负时不出流。</translation>
</message>
<message>
<source>Empty after (hours)</source>
<translation>放空时间（小时）</translation>
</message>
<message>
<source>Encoding</source>
<translation>编码</translation>
</message>
<message>
<source>End nodes were found from the geometry, within {tolerance} m, for {names}.</source>
<translation>{names} 的端点节点由几何位置确定，容差 {tolerance} m。</translation>
</message>
<message>
<source>Ends this close to another end or pipe are joined to it.</source>
<translation>与其他端点或管段的距离在此范围内的端点将与之相连。</translation>
</message>
<message>
<source>Enter 1 for yes or 0 for no.</source>
<translation>“是”请填 1，“否”请填 0。</translation>
</message>
<message>
<source>Enter a number above zero.</source>
<translation>请填写大于零的数值。</translation>
</message>
<message>
<source>Enter a plain number.</source>
<translation>请填写纯数值。</translation>
</message>
<message>
<source>Equal intervals (published)</source>
<translation>等间距（论文方法）</translation>
</message>
<message>
<source>Error</source>
<translation>错误</translation>
</message>
<message>
<source>Errors</source>
<translation>错误数</translation>
</message>
<message>
<source>Errors: {errors}. Warnings and notes: {others}.</source>
<translation>错误：{errors}。警告和提示：{others}。</translation>
</message>
<message>
<source>Even intact, junctions {names} are below the service pressure and lack {flow:.2f} L/s. Only further losses count.</source>
<translation>即使管网完好，节点 {names} 也低于最小服务水头，缺水 {flow:.2f} L/s。只计算此外的损失。</translation>
</message>
<message>
<source>Every demand is multiplied by this, for growth or a hot day.</source>
<translation>所有用水量均乘以此值，用于反映增长或高温日。</translation>
</message>
<message>
<source>Every demand is multiplied by {factor:g}.</source>
<translation>所有用水量均乘以 {factor:g}。</translation>
</message>
<message>
<source>Every design raises the customers' greatest pressure above today's {today:.0f} m: this one to {pressure:.0f} m, since its ground differs by {relief:.0f} m within a zone.</source>
<translation>所有方案都使用户最高压力超过现状的 {today:.0f} m：本方案为 {pressure:.0f} m，因为一个分区内的地面高差达 {relief:.0f} m。</translation>
</message>
<message>
<source>Every junction</source>
<translation>遍历所有节点</translation>
</message>
<message>
<source>Every number of zones up to this is designed.</source>
<translation>对不超过此值的每个分区数都进行设计。</translation>
</message>
<message>
<source>Every pipe is kept, so there is nothing to size. Check the field.</source>
<translation>所有管段均保持不变，没有可优化的管径。请检查字段。</translation>
</message>
<message>
<source>Every source gets a station and can give any flow. Sources in one zone are brought to the same head.</source>
<translation>每个水源均设站点，且供水量不限。同一分区内的水源调至相同水头。</translation>
</message>
<message>
<source>Everything that Mainstay needs is installed.</source>
<translation>Mainstay 所需的组件均已安装。</translation>
</message>
<message>
<source>Evidence</source>
<translation>证据强度</translation>
</message>
<message>
<source>Exceeds the relief</source>
<translation>超过允许高差</translation>
</message>
<message>
<source>Expect about {count} breaks a year in {km} km of pipe. The worst 5% of the length should have {share:.0%} of them.</source>
<translation>预计 {km} km 管道每年约爆管 {count} 次。最差的 5% 管长约占其中的 {share:.0%}。</translation>
</message>
<message>
<source>Expected loss</source>
<translation>期望损失</translation>
</message>
<message>
<source>Expected loss (m³ a year)</source>
<translation>期望损失（m³/年）</translation>
</message>
<message>
<source>Expects a number of breaks a year for every pipe, from its material, size, year laid and own history. It needs no geometry and no hydraulics.
With few or no records it leans on published rates. The report tests the method on your own last years.</source>
<translation>根据管材、管径、敷设年份和自身历史，预测每根管段的年爆管次数。不需要几何图形和水力计算。
记录很少或没有时，依靠公开的爆管率。报告用您最近几年的记录检验本方法。</translation>
</message>
<message>
<source>Export EPANET file</source>
<translation>导出 EPANET 文件</translation>
</message>
<message>
<source>Failure consequence</source>
<translation>失效后果评价</translation>
</message>
<message>
<source>Fallback valves</source>
<translation>备用阀门</translation>
</message>
<message>
<source>False alarms a day</source>
<translation>每天的误报次数</translation>
</message>
<message>
<source>Feature</source>
<translation>要素</translation>
</message>
<message>
<source>Feeding zone</source>
<translation>上级分区</translation>
</message>
<message>
<source>Fewer are shown if they do not fit.</source>
<translation>放不下时会减少行数。</translation>
</message>
<message>
<source>Fewest zones</source>
<translation>最少分区</translation>
</message>
<message>
<source>Field '{field}' of layer '{layer}' is kept as '{new}', since the network uses its name.</source>
<translation>图层“{layer}”的字段“{field}”与管网字段重名，已保留为“{new}”。</translation>
</message>
<message>
<source>Field names of the layers</source>
<translation>图层的字段命名</translation>
</message>
<message>
<source>Fields: {names}.</source>
<translation>字段：{names}。</translation>
</message>
<message>
<source>Fill in field 'length_m'.</source>
<translation>请填写字段“length_m”。</translation>
</message>
<message>
<source>Fill in missing elevations</source>
<translation>填补缺失的标高</translation>
</message>
<message>
<source>Fill it in.</source>
<translation>请填写。</translation>
</message>
<message>
<source>Find closed pipes</source>
<translation>查找关闭的管段</translation>
</message>
<message>
<source>Find leaks</source>
<translation>漏损排查</translation>
</message>
<message>
<source>Finds pressure zones, then sizes the pipes, so that each has its zone and its new diameter.</source>
<translation>先划分压力分区，再优化管径，使每条管段都有所属分区和新管径。</translation>
</message>
<message>
<source>Finds the flow that each hydrant or junction can give at the peak, before it or any customer falls under the fire pressure.
It names the junction that sets each limit, and says whether the required flow is met.</source>
<translation>求每个消火栓或节点在高峰时的可用流量，以其自身及所有用户均不低于消防压力为限。
给出起限制作用的节点，并判断是否达到所需流量。</translation>
</message>
<message>
<source>Finds the new mains that, for a budget, most cut the water that failures leave undelivered. Each is sized, priced and valved at both ends.
Pipes fail as often as their field 'breaks_yr' says, or else by length. No link joins two pressure zones.</source>
<translation>在预算内找出最能减少故障缺水量的新干管。每条都定出管径和造价，并在两端设阀。
管道按字段“breaks_yr”的频率故障，否则按长度。连通管不会连接两个压力分区。</translation>
</message>
<message>
<source>Finds the pipes to widen or reline, and to what size, so that a budget removes most of the pressure deficit at a design demand.
Keeping a pipe is free. If there is no deficit, it gives the demand factor at which one begins.</source>
<translation>确定应扩径或内衬的管段及其管径，使预算在设计用水量下消除尽可能多的压力不足。
保留的管段不计费用。若没有压力不足，则给出开始出现不足的用水量系数。</translation>
</message>
<message>
<source>Finds where further pressure loggers best tell bursts apart, given those in place, and maps where a burst could still not be placed.</source>
<translation>在现有监测点的基础上，确定新增压力监测点最能区分爆管位置的地点，并绘出仍难以定位的区域。</translation>
</message>
<message>
<source>Finds where new isolation valves most cut the demand that an average failure shuts off, and the order in which to fit them.
Pipes fail as often as their field 'breaks_yr' says, or else by length. It needs only connectivity.</source>
<translation>确定新增隔离阀最能减少平均每次失效停水量的位置及安装顺序。
管段的失效频率取自字段“breaks_yr”，否则按长度计。只需要连通关系。</translation>
</message>
<message>
<source>Fire flow</source>
<translation>消防流量</translation>
</message>
<message>
<source>Fire flow (L/s)</source>
<translation>消防流量 (L/s)</translation>
</message>
<message>
<source>Fire flow at every junction</source>
<translation>每个节点均须满足消防流量</translation>
</message>
<message>
<source>Fire flow at the hydrants</source>
<translation>消火栓处的消防流量</translation>
</message>
<message>
<source>Fire flow could not be compared: {cause}</source>
<translation>无法比较消防流量：{cause}</translation>
</message>
<message>
<source>Fire flow is lost at {count} junctions: a fire at {names} would leave {others} under {pressure:g} m.</source>
<translation>有 {count} 个节点失去消防流量：{names} 处发生火灾时，{others} 将低于 {pressure:g} m。</translation>
</message>
<message>
<source>Fire pressure (m)</source>
<translation>消防压力 (m)</translation>
</message>
<message>
<source>First year of the records</source>
<translation>记录的起始年份</translation>
</message>
<message>
<source>Fit at the sensors</source>
<translation>监测点处的拟合</translation>
</message>
<message>
<source>Fit the loggers in the order of their numbers. A burst in a dark pipe would still be hard to place.</source>
<translation>请按编号顺序安装监测点。深色管段上的爆管仍难以定位。</translation>
</message>
<message>
<source>Fit the new valves in the order of their numbers.</source>
<translation>请按编号顺序安装新阀门。</translation>
</message>
<message>
<source>Fit them in this order</source>
<translation>按此顺序安装</translation>
</message>
<message>
<source>Fits roughness, demands and PRV settings to loggers' readings, meters and hydrant flow tests, and finds pipes that seem shut. Readings or tests are needed.
It proves itself on measurements that it holds out. The new network remembers how sure it is.</source>
<translation>根据测压数据、流量计和消火栓放水试验，拟合粗糙系数、需水量和减压阀设定值，并查找疑似关闭的管段。需要测压数据或放水试验。
用留出的测量值检验结果。新的管网会记录其可信程度。</translation>
</message>
<message>
<source>Fitted burst flow (L/s)</source>
<translation>拟合爆管流量 (L/s)</translation>
</message>
<message>
<source>Fitted readings</source>
<translation>参与拟合的读数</translation>
</message>
<message>
<source>Fitted together with it: {names}.</source>
<translation>与其一同拟合的有：{names}。</translation>
</message>
<message>
<source>Fixed cost of a job</source>
<translation>每项工程的固定费用</translation>
</message>
<message>
<source>Fixed heads</source>
<translation>固定水头</translation>
</message>
<message>
<source>Flow</source>
<translation>流量</translation>
</message>
<message>
<source>Flow (L/s)</source>
<translation>流量 (L/s)</translation>
</message>
<message>
<source>Flow before (L/s)</source>
<translation>原流量（L/s）</translation>
</message>
<message>
<source>Flow lost elsewhere</source>
<translation>非影响区流量减少</translation>
</message>
<message>
<source>Flow lost in the outage</source>
<translation>影响区流量减少</translation>
</message>
<message>
<source>Flow units of the file</source>
<translation>文件的流量单位</translation>
</message>
<message>
<source>Flows</source>
<translation>管段流量</translation>
</message>
<message>
<source>Flows and tank levels</source>
<translation>流量和水池水位</translation>
</message>
<message>
<source>Flows through time</source>
<translation>流量时序</translation>
</message>
<message>
<source>Folder</source>
<translation>文件夹</translation>
</message>
<message>
<source>For PNG, and for rasters in a PDF.</source>
<translation>用于 PNG 以及 PDF 中的栅格。</translation>
</message>
<message>
<source>For a field, Z values or a DEM that does not state its unit. Otherwise metres are assumed.</source>
<translation>用于未注明单位的字段、Z 值或 DEM。否则按米处理。</translation>
</message>
<message>
<source>For a new network, which gives none today.</source>
<translation>用于现状不提供消防流量的新建管网。</translation>
</message>
<message>
<source>For a pipe that was split, tick 'Take ends and lengths from the geometry'.</source>
<translation>若管段被打断过，请勾选“端点和长度取自几何”。</translation>
</message>
<message>
<source>For a plan by percentiles. How often each pipe has broken.</source>
<translation>用于按百分位数安排的计划。每根管段的爆管次数。</translation>
</message>
<message>
<source>For a short burst. Unset, it is sought.</source>
<translation>用于短时爆管。不设置时自动搜索。</translation>
</message>
<message>
<source>For a single reading of each sensor. Unset, the peak of demand.</source>
<translation>用于每个监测点只有一个读数的情况。未设置时取用水高峰。</translation>
</message>
<message>
<source>For a single snapshot without a time. Unset, the hour of peak demand.</source>
<translation>用于没有时间的单次读数。未设置时取最高用水时。</translation>
</message>
<message>
<source>For dates such as 03/04/2024.</source>
<translation>用于 03/04/2024 这类日期。</translation>
</message>
<message>
<source>For each link, whatever its length.</source>
<translation>每条连通管都计，与长度无关。</translation>
</message>
<message>
<source>For each project, whatever its length.</source>
<translation>每个项目都计，与长度无关。</translation>
</message>
<message>
<source>For legends, reports, map tips and added fields. Scripts and the other fields stay metric.</source>
<translation>用于图例、报告、地图提示和附加字段。脚本和其他字段仍为公制。</translation>
</message>
<message>
<source>For one burst: the valves to shut, what is left without water or under low pressure, and a page for the crew.
Click the burst on the map, or give the pipe's id. Only valves that can feed the burst are listed, each with a fallback. It also says how long the tanks last.</source>
<translation>针对一次爆管：给出应关阀门、停水和低压范围，以及供抢修人员使用的页面。
请在地图上点击爆管位置，或给出管段编号。只列出可能向爆管处供水的阀门，每个都附有备用方案，并说明水池能维持多久。</translation>
</message>
<message>
<source>For other tools' layers. SI is m and m³/s; US flow units bring feet and inches.</source>
<translation>用于其他工具的图层。SI 表示 m 和 m³/s；美制流量单位对应英尺和英寸。</translation>
</message>
<message>
<source>For pipes that were split or moved, whose fields still hold the old values.</source>
<translation>用于被打断或移动过、而字段仍为旧值的管段。</translation>
</message>
<message>
<source>For readings that are only numbered. Unset, the model's report step.</source>
<translation>用于只有序号的读数。未设置时取模型的报告步长。</translation>
</message>
<message>
<source>For sudden bursts, in readings that come by the minute. 0 seeks none.</source>
<translation>用于逐分钟读数中的突发爆管。0 表示不搜索。</translation>
</message>
<message>
<source>For the annual cost.</source>
<translation>用于计算年费用。</translation>
</message>
<message>
<source>For the state at that hour, tanks, pumps and valves are held as the run leaves them.</source>
<translation>计算该时刻的状态时，水池、水泵和阀门保持模拟至该时刻的状态。</translation>
</message>
<message>
<source>For the stochastic searches. 0 follows Liu et al. (2014).</source>
<translation>用于随机搜索算法。0 表示采用刘书明等（2014）的取值。</translation>
</message>
<message>
<source>For the table and the scale bar. Unset, those of the result.</source>
<translation>用于表格和比例尺。不设置时，沿用结果的单位。</translation>
</message>
<message>
<source>For the total and the demand fields.</source>
<translation>用于总用水量和各用水量字段。</translation>
</message>
<message>
<source>For weekly patterns. Unset, each table begins on the model's first day.</source>
<translation>用于按周变化的模式。未设置时，每张表都从模型的第一天开始。</translation>
</message>
<message>
<source>For {share:.0%} of the time, pumps or tanks seem not to have run as the model does. That widens the area, and may hide a burst. Give the tanks' levels and the pumps' flows.</source>
<translation>有 {share:.0%} 的时间，水泵或水池的运行似乎与模型不符。这会扩大搜索范围，也可能掩盖爆管。请提供水池水位和水泵流量。</translation>
</message>
<message>
<source>Forecast</source>
<translation>预测</translation>
</message>
<message>
<source>Forecast breaks</source>
<translation>爆管预测</translation>
</message>
<message>
<source>Forecast of breaks</source>
<translation>爆管预测结果</translation>
</message>
<message>
<source>Forecast, for 100 km a year</source>
<translation>预测值，每百公里每年</translation>
</message>
<message>
<source>Found</source>
<translation>发现时间</translation>
</message>
<message>
<source>Four weeks of flows</source>
<translation>四周流量数据</translation>
</message>
<message>
<source>Four weeks of readings</source>
<translation>四周监测数据</translation>
</message>
<message>
<source>From 0 to 1; the hydraulic ranking has the rest.</source>
<translation>取 0 至 1；其余权重归水力排序。</translation>
</message>
<message>
<source>From node</source>
<translation>起点</translation>
</message>
<message>
<source>From wire to water.</source>
<translation>泵组总效率。</translation>
</message>
<message>
<source>From {hours:.1f} hours, {count} more junctions lose their water: {names}.</source>
<translation>自第 {hours:.1f} 小时起，另有 {count} 个节点停水：{names}。</translation>
</message>
<message>
<source>Full plan</source>
<translation>完整方案</translation>
</message>
<message>
<source>Further cost of a booster for each kW</source>
<translation>加压泵站每 kW 的附加造价</translation>
</message>
<message>
<source>Further loggers at {names} would remove {share:.0%} of the variance in heads.</source>
<translation>在 {names} 增设监测点，可消除水头方差的 {share:.0%}。</translation>
</message>
<message>
<source>Further trials were run.</source>
<translation>已追加迭代。</translation>
</message>
<message>
<source>Gain (%)</source>
<translation>收益 (%)</translation>
</message>
<message>
<source>Gain so far (%)</source>
<translation>累计收益 (%)</translation>
</message>
<message>
<source>Gains pressure</source>
<translation>压力升高</translation>
</message>
<message>
<source>Generations</source>
<translation>进化代数</translation>
</message>
<message>
<source>Genetic algorithm</source>
<translation>遗传算法</translation>
</message>
<message>
<source>Give four rising class bounds, such as 0.6 1.2 1.8 2.4.</source>
<translation>请给出四个递增的分级界限，如 0.6 1.2 1.8 2.4。</translation>
</message>
<message>
<source>Give readings from loggers, or hydrant tests, or both.</source>
<translation>请提供测压数据或消火栓放水试验，或两者都提供。</translation>
</message>
<message>
<source>Give the customers' demand field, or a total demand to share among them.</source>
<translation>请给出用户用水量字段，或供各用户分摊的总用水量。</translation>
</message>
<message>
<source>Give the fire flow that every junction is to have.</source>
<translation>请给出每个节点应满足的消防流量。</translation>
</message>
<message>
<source>Give the result of rank_renewal, and then that of failure_consequence.</source>
<translation>请先提供 rank_renewal 的结果，再提供 failure_consequence 的结果。</translation>
</message>
<message>
<source>Give their meaning in a table of codes.</source>
<translation>请在代码表中给出其含义。</translation>
</message>
<message>
<source>Gives the required flow</source>
<translation>达到所需流量</translation>
</message>
<message>
<source>Goes through weeks or months of readings, and lists each leak that began: when, how, its flow, its place and its repair.
The model is first adjusted to a quiet period at the start. Give inlet flows and tank levels if you have them.</source>
<translation>逐日分析数周或数月的监测数据，列出其间开始的每处漏损：时间、方式、流量、位置及修复情况。
先按开头的一段平稳期校正模型。如有进水流量和水池水位，请一并提供。</translation>
</message>
<message>
<source>Greatest burst flow (L/s)</source>
<translation>最大爆管流量 (L/s)</translation>
</message>
<message>
<source>Greatest drop (m)</source>
<translation>最大压降 (m)</translation>
</message>
<message>
<source>Greatest flow (L/s)</source>
<translation>最大流量 (L/s)</translation>
</message>
<message>
<source>Greatest relief in a zone (m)</source>
<translation>区内最大允许高差 (m)</translation>
</message>
<message>
<source>Greek</source>
<translation>希腊文</translation>
</message>
<message>
<source>Ground level, in the unit of the elevations.</source>
<translation>地面高程，采用高程的单位。</translation>
</message>
<message>
<source>Ground levels for junctions that have no elevation field.</source>
<translation>为没有高程字段的节点提供地面高程。</translation>
</message>
<message>
<source>Group</source>
<translation>分组</translation>
</message>
<message>
<source>Group field</source>
<translation>分组字段</translation>
</message>
<message>
<source>Gusnet keeps its demand multiplier in the project, where none was found, so it is taken as 1.</source>
<translation>Gusnet 将需水量乘数保存在工程中，但未找到，因此取 1。</translation>
</message>
<message>
<source>Gusnet's layers hold no controls, and one demand for each junction. Results differ from those of a model that has more; for those, use its INP file.</source>
<translation>Gusnet 的图层不含控制规则，且每个节点只有一项需水量。若原模型含有更多内容，结果会不同；此时请使用其 INP 文件。</translation>
</message>
<message>
<source>Gusnet's options were read from the project: {values}.</source>
<translation>已从工程读取 Gusnet 的选项：{values}。</translation>
</message>
<message>
<source>HTML files (*.html)</source>
<translation>HTML 文件 (*.html)</translation>
</message>
<message>
<source>Have a crew check the valves on the pipes that seem shut. If all are open, calibrate again without 'Find closed pipes'.</source>
<translation>请派人检查疑似关闭管段上的阀门。若均为开启，请取消“查找关闭的管段”后重新校核。</translation>
</message>
<message>
<source>Hazen-Williams C. Where it is empty, material and age are used.</source>
<translation>海曾-威廉系数 C。为空时按管材和管龄确定。</translation>
</message>
<message>
<source>Head (m)</source>
<translation>水头 (m)</translation>
</message>
<message>
<source>Head added (m)</source>
<translation>扬程 (m)</translation>
</message>
<message>
<source>Head loss</source>
<translation>水头损失</translation>
</message>
<message>
<source>Head loss (m/km)</source>
<translation>单位水头损失 (m/km)</translation>
</message>
<message>
<source>Head loss formula</source>
<translation>水头损失公式</translation>
</message>
<message>
<source>Head of the sources (m)</source>
<translation>水源水头 (m)</translation>
</message>
<message>
<source>Hebrew</source>
<translation>希伯来文</translation>
</message>
<message>
<source>Help</source>
<translation>帮助</translation>
</message>
<message>
<source>Here a simpler ranking did better than the forecast. Treat the forecast with care.</source>
<translation>此处较简单的排序优于预测。请谨慎使用预测结果。</translation>
</message>
<message>
<source>High</source>
<translation>高</translation>
</message>
<message>
<source>Highest after (m)</source>
<translation>之后最高（m）</translation>
</message>
<message>
<source>Highest before (m)</source>
<translation>之前最高（m）</translation>
</message>
<message>
<source>Highest ground (m)</source>
<translation>最高地面 (m)</translation>
</message>
<message>
<source>Highest inlet pressure (m)</source>
<translation>最高进口压力 (m)</translation>
</message>
<message>
<source>Highest level (m)</source>
<translation>最高水位 (m)</translation>
</message>
<message>
<source>Highest pressure (m)</source>
<translation>最高压力 (m)</translation>
</message>
<message>
<source>Highest pressure field</source>
<translation>最高压力字段</translation>
</message>
<message>
<source>Highest velocity (m/s)</source>
<translation>最大流速 (m/s)</translation>
</message>
<message>
<source>Hill town (example)</source>
<translation>山城（示例）</translation>
</message>
<message>
<source>Hour</source>
<translation>时刻（小时）</translation>
</message>
<message>
<source>Hour {hour:g} of the model</source>
<translation>模型第 {hour:g} 小时</translation>
</message>
<message>
<source>Hours from the model's start. Unset, every reporting step counts.</source>
<translation>自模型起始的小时数。未设置时计入所有报告时段。</translation>
</message>
<message>
<source>Hours from the model's start. Unset, the hour of peak demand.</source>
<translation>自模型起始的小时数。未设置时取最高用水时。</translation>
</message>
<message>
<source>Hours {hours} are left out: the model is unbalanced or dry then.</source>
<translation>第 {hours} 小时未被使用：此时模型不收敛或无水。</translation>
</message>
<message>
<source>How high a pipe must rank in a step.</source>
<translation>管段在一个时段内须达到的排名。</translation>
</message>
<message>
<source>How long it lasted (minutes)</source>
<translation>持续时间（分钟）</translation>
</message>
<message>
<source>How long storage lasts</source>
<translation>蓄水能维持多久</translation>
</message>
<message>
<source>How long storage lasts beyond that is unknown.</source>
<translation>此后的蓄水能维持多久未知。</translation>
</message>
<message>
<source>How long the valves stay shut. 0 solves only the chosen hour.</source>
<translation>阀门保持关闭的时间。取 0 时只计算所选时刻。</translation>
</message>
<message>
<source>How many may be fitted together.</source>
<translation>最多可同时拟合几处。</translation>
</message>
<message>
<source>How many to add.</source>
<translation>新增的数量。</translation>
</message>
<message>
<source>How much a customer gets below the service pressure.</source>
<translation>低于服务压力时用户可得到多少水。</translation>
</message>
<message>
<source>How much of the friction loss the first pipes hold</source>
<translation>排名靠前的管段占沿程损失的比例</translation>
</message>
<message>
<source>How often it must rank that high.</source>
<translation>须有多少时段达到该排名。</translation>
</message>
<message>
<source>How scores are put into five classes.</source>
<translation>将后果值分为五级的方法。</translation>
</message>
<message>
<source>How the loss was found</source>
<translation>损失的求得方式</translation>
</message>
<message>
<source>How well a burst could be placed</source>
<translation>爆管定位的把握</translation>
</message>
<message>
<source>How well it fits</source>
<translation>拟合程度</translation>
</message>
<message>
<source>How well the adjusted model fits the quiet period</source>
<translation>校正后的模型对平稳期的拟合程度</translation>
</message>
<message>
<source>Hydrant flow tests</source>
<translation>消火栓放水试验</translation>
</message>
<message>
<source>Hydrant test at {id}</source>
<translation>{id} 处的放水试验</translation>
</message>
<message>
<source>Hydrant tests at {names} would remove {share:.0%} of the variance in fire flows.</source>
<translation>在 {names} 做放水试验，可消除消防流量方差的 {share:.0%}。</translation>
</message>
<message>
<source>Hydrants</source>
<translation>消火栓</translation>
</message>
<message>
<source>Hydrants {names} are over {distance:g} m along their pipe from the junction at which they were tried, and may give less. Split the pipes there.</source>
<translation>消火栓 {names} 沿管段距试算节点超过 {distance:g} m，实际流量可能更小。请在该处打断管段。</translation>
</message>
<message>
<source>Hydraulic solves</source>
<translation>水力计算次数</translation>
</message>
<message>
<source>INP files do not record their CRS.</source>
<translation>INP 文件不记录坐标系。</translation>
</message>
<message>
<source>Id</source>
<translation>编号</translation>
</message>
<message>
<source>Ids parted by commas. Unset, those of lowest and highest pressure.</source>
<translation>以逗号分隔的编号。不设置时，取压力最低和最高的节点。</translation>
</message>
<message>
<source>Ids that an INP file cannot hold were changed: {names}.</source>
<translation>INP 文件无法容纳的编号已更改：{names}。</translation>
</message>
<message>
<source>If breaks grow by {ageing:g}% a year, holding them at today's number takes {money:,.0f} a year. Ageing is a scenario: the records cannot tell it.</source>
<translation>若爆管每年增长 {ageing:g}%，维持在目前水平每年需要 {money:,.0f}。老化只是情景：记录无法判断它。</translation>
</message>
<message>
<source>If it was, say when and how well. Reports repeat this, and the model is trusted more.</source>
<translation>如已校核，请说明时间和精度。报告会引用此说明，模型也会被视为更可信。</translation>
</message>
<message>
<source>If it will not shut, shut these</source>
<translation>若关不上，则关闭这些</translation>
</message>
<message>
<source>If no design keeps within today's greatest pressure. Not when fewer than 5 are compared.</source>
<translation>用于没有方案能不超过现状最高压力时。比较的分区数少于 5 时不适用。</translation>
</message>
<message>
<source>If set, the least relief that gives this many is used.</source>
<translation>设置后，采用能得到此分区数的最小高差。</translation>
</message>
<message>
<source>If these are a register's raw lines, run 'Build network' on them first.</source>
<translation>若这些是台账的原始线，请先对其运行“构建管网”。</translation>
</message>
<message>
<source>Import EPANET file</source>
<translation>导入 EPANET 文件</translation>
</message>
<message>
<source>Importance field</source>
<translation>重要系数字段</translation>
</message>
<message>
<source>Importance must be zero or more, and somewhere above zero. Correct the field: {names}.</source>
<translation>重要系数不得为负，且至少有一处大于零。请更正字段：{names}。</translation>
</message>
<message>
<source>In L/s unless another unit is chosen. What the fields leave of it is spread over the customers, or by length.</source>
<translation>默认单位为 L/s。扣除各字段的用水量后，余量按用户或按管长分配。</translation>
</message>
<message>
<source>In L/s, unless its name says otherwise. Where it is filled, it wins over the value.</source>
<translation>单位为 L/s，除非字段名另有注明。有值时优先于统一数值。</translation>
</message>
<message>
<source>In landscape.</source>
<translation>横向。</translation>
</message>
<message>
<source>In m/s. Where it is filled, it wins over the table.</source>
<translation>单位为 m/s。有值时优先于经济流速表。</translation>
</message>
<message>
<source>In metres. Where it is filled, it wins over the value.</source>
<translation>单位为米。有值时优先于统一取值。</translation>
</message>
<message>
<source>In order of rank</source>
<translation>按排名顺序</translation>
</message>
<message>
<source>In service field</source>
<translation>在役状态字段</translation>
</message>
<message>
<source>In the last year</source>
<translation>最后一年</translation>
</message>
<message>
<source>In the money of the catalogue.</source>
<translation>货币单位与管径表一致。</translation>
</message>
<message>
<source>In the money of the prices. Unset, 1% of the cost of renewing every pipe.</source>
<translation>货币与价格相同。不设置时，为全部管道更新费用的 1%。</translation>
</message>
<message>
<source>In the money of the prices. Unset, 5% of the cost of renewing every pipe.</source>
<translation>货币单位与单价一致。未设置时取全部管段改造费用的 5%。</translation>
</message>
<message>
<source>In the published score, more load can lower a pipe's rank.</source>
<translation>按论文的评分，负荷增大反而可能使排名下降。</translation>
</message>
<message>
<source>In the unit of demand.</source>
<translation>采用所选的用水量单位。</translation>
</message>
<message>
<source>In {years} years at {budget:,.0f} a year, {count} pipes ({km:.2f} km) are renewed for {cost:,.0f}.</source>
<translation>{years} 年内按每年 {budget:,.0f}，更新 {count} 根管道（{km:.2f} km），费用 {cost:,.0f}。</translation>
</message>
<message>
<source>Initial level (m)</source>
<translation>初始水位 (m)</translation>
</message>
<message>
<source>Install dependencies</source>
<translation>安装依赖组件</translation>
</message>
<message>
<source>Installing in the background.</source>
<translation>正在后台安装。</translation>
</message>
<message>
<source>Installing {names} into {folder}.</source>
<translation>正在将 {names} 安装到 {folder}。</translation>
</message>
<message>
<source>Interest (%)</source>
<translation>年利率 (%)</translation>
</message>
<message>
<source>Interpolate along the pipes where there is no data. Each is reported.</source>
<translation>在无数据处沿管线插值，并逐一报告。</translation>
</message>
<message>
<source>Isolation valves</source>
<translation>隔离阀</translation>
</message>
<message>
<source>It does not suit the head loss formula {formula}. Set the right formula.</source>
<translation>它与水头损失公式 {formula} 不符。请设置正确的公式。</translation>
</message>
<message>
<source>It is ambiguous: {one}, or {other}.</source>
<translation>存在歧义：可能是 {one}，也可能是 {other}。</translation>
</message>
<message>
<source>It is listed twice. Remove one.</source>
<translation>该值重复出现。请删除一个。</translation>
</message>
<message>
<source>It is no junction of the network. Give a junction's id, or a point near one.</source>
<translation>它不是管网中的节点。请给出节点编号，或靠近节点的点。</translation>
</message>
<message>
<source>It is taken to be in the first network's CRS.</source>
<translation>视为与第一个管网的坐标系相同。</translation>
</message>
<message>
<source>It seems to be a piece of a pipe that was split.</source>
<translation>它似乎是被打断管段的一部分。</translation>
</message>
<message>
<source>It sets the extent and gives the table.</source>
<translation>决定地图范围和表格内容。</translation>
</message>
<message>
<source>Its flow is from the meters.</source>
<translation>其流量取自流量计。</translation>
</message>
<message>
<source>Its number on the front from a run with the same settings.</source>
<translation>相同设置下运行所得前沿中的方案序号。</translation>
</message>
<message>
<source>Japanese</source>
<translation>日文</translation>
</message>
<message>
<source>Join pipes that cross</source>
<translation>连接相交的管段</translation>
</message>
<message>
<source>Junction</source>
<translation>节点</translation>
</message>
<message>
<source>Junction demand field</source>
<translation>节点流量字段</translation>
</message>
<message>
<source>Junction id field</source>
<translation>节点编号字段</translation>
</message>
<message>
<source>Junction pressures before and after zoning</source>
<translation>分区前后的节点压力</translation>
</message>
<message>
<source>Junction {id} alone limits {count:,}.</source>
<translation>仅节点 {id} 就限制了 {count:,} 个。</translation>
</message>
<message>
<source>Junctions</source>
<translation>节点</translation>
</message>
<message>
<source>Junctions by hydrant class</source>
<translation>各消火栓等级的节点数</translation>
</message>
<message>
<source>Junctions by zone</source>
<translation>节点所属分区</translation>
</message>
<message>
<source>Junctions given a second feed</source>
<translation>获得第二路供水的节点</translation>
</message>
<message>
<source>Junctions that fail</source>
<translation>不合格的节点数</translation>
</message>
<message>
<source>Junctions through time</source>
<translation>节点压力过程线</translation>
</message>
<message>
<source>Junctions to adopt</source>
<translation>沿用的节点</translation>
</message>
<message>
<source>Junctions to plot</source>
<translation>绘制过程线的节点</translation>
</message>
<message>
<source>Junctions to simulate exactly</source>
<translation>精确模拟的节点数</translation>
</message>
<message>
<source>Junctions {names} are cut off at the design hour. They are not served, and their pipes are not sized.</source>
<translation>节点 {names} 在设计时刻断水。设计不为其供水，也不优化其管段。</translation>
</message>
<message>
<source>Junctions {names} are in islands with no source. There an outage is the segment alone, without what lies beyond it. Add sources to see that.</source>
<translation>节点 {names} 位于没有水源的孤立区。那里的停水范围只含关阀区本身，不含其下游。添加水源后可得到完整范围。</translation>
</message>
<message>
<source>Junctions {names} cannot be given their demand, so they have no pressure and the flows toward them are too high. Look upstream for a flow limit, a stopped pump or a far too narrow pipe.</source>
<translation>节点 {names} 的需水量无法得到满足，因此没有压力值，流向它们的流量也偏大。请在上游查找限流阀、停运的水泵或过细的管段。</translation>
</message>
<message>
<source>Junctions {names} do NOT give the fire flow, which wider pipes could not mend.</source>
<translation>节点 {names} 不能提供消防流量，放大管径也无法解决。</translation>
</message>
<message>
<source>Junctions {names} have no importance, and count as 0.</source>
<translation>节点 {names} 没有重要系数，按 0 计。</translation>
</message>
<message>
<source>Junctions {names} lose their supply.</source>
<translation>节点 {names} 失去供水。</translation>
</message>
<message>
<source>Junctions {nodes} ({flow:.2f} L/s) get no water: links {links} are closed or point away from them. Open or reverse one.</source>
<translation>节点 {nodes}（{flow:.2f} L/s）得不到供水：管段 {links} 已关闭或方向背离。请开启或反转其中之一。</translation>
</message>
<message>
<source>Keep pipe field</source>
<translation>保留管段字段</translation>
</message>
<message>
<source>Keep them in a GeoPackage</source>
<translation>保存到 GeoPackage</translation>
</message>
<message>
<source>Keeping a pipe is free, and no junction is asked for more pressure than it has today.</source>
<translation>保留的管段不计费用，且不要求任何节点的压力高于现状。</translation>
</message>
<message>
<source>Kind</source>
<translation>类型</translation>
</message>
<message>
<source>Korean</source>
<translation>韩文</translation>
</message>
<message>
<source>Last year of the records</source>
<translation>记录的结束年份</translation>
</message>
<message>
<source>Lasts</source>
<translation>可维持</translation>
</message>
<message>
<source>Layer '{layer}' cannot be matched to the pipes. Set 'Pipe of the break', or give points and lines.</source>
<translation>图层“{layer}”无法与管段对应。请设置“爆管所在管段”，或提供点和线。</translation>
</message>
<message>
<source>Layer '{layer}' does not hold the curves of pumps {names}, so they are taken as OFF. Add the curves in a settings table, or give each pump a 'power_kw'.</source>
<translation>图层“{layer}”不含水泵 {names} 的曲线，因此按停泵处理。请在设置表中添加曲线，或为每台水泵填写“power_kw”。</translation>
</message>
<message>
<source>Layer '{layer}' has been edited since result '{result}' was made, and was used as it is now. Pipes that differ: {names}. The result's own fields are from before.</source>
<translation>图层“{layer}”在结果“{result}”生成后被编辑过，已按其现状使用。有差异的管道：{names}。结果自身的字段仍是先前的。</translation>
</message>
<message>
<source>Layer '{layer}' has been edited since, and those edits were NOT used.</source>
<translation>图层“{layer}”此后被编辑过，这些编辑未被采用。</translation>
</message>
<message>
<source>Layer '{layer}' has its own field '{field}', which was kept. The result is in '{new}'.</source>
<translation>图层“{layer}”已有自己的字段“{field}”，已予保留。结果写入“{new}”。</translation>
</message>
<message>
<source>Layer '{layer}' has more than the limit of {limit:,} features. Filter it.</source>
<translation>图层“{layer}”的要素超过 {limit:,} 个的上限。请先筛选。</translation>
</message>
<message>
<source>Layer '{layer}' has neither lines nor lengths. Set 'Length field'.</source>
<translation>图层“{layer}”既没有线也没有长度。请设置“长度字段”。</translation>
</message>
<message>
<source>Layer '{layer}' has no dates. Set 'Date of the break', or the first and last year that it covers.</source>
<translation>图层“{layer}”没有日期。请设置“爆管日期”，或给出其涵盖的起止年份。</translation>
</message>
<message>
<source>Layer '{layer}' has no demands in field 'demand_lps', so no water is drawn.</source>
<translation>图层“{layer}”的字段“demand_lps”中没有节点流量，因此不用水。</translation>
</message>
<message>
<source>Layer '{layer}' has no field '{field}'. Choose one of its fields.</source>
<translation>图层“{layer}”没有字段“{field}”。请从其字段中选择。</translation>
</message>
<message>
<source>Layer '{layer}' has no field of diameters among {names}. Set 'Diameter field'.</source>
<translation>图层“{layer}”的 {names} 中没有管径字段。请设置“管径字段”。</translation>
</message>
<message>
<source>Layer '{layer}' has no field of diameters. Set 'Diameter field', or a default diameter.</source>
<translation>图层“{layer}”没有管径字段。请设置“管径字段”或默认管径。</translation>
</message>
<message>
<source>Layer '{layer}' has no field that names its pipes, so breaks cannot be joined. Set 'Pipe id field'.</source>
<translation>图层“{layer}”没有标识管道的字段，无法连接爆管记录。请设置“管道编号字段”。</translation>
</message>
<message>
<source>Layer '{layer}' has no lines longer than the tolerance. Check the layer, its CRS and the tolerance.</source>
<translation>图层“{layer}”没有长于容差的线。请检查图层、坐标系和容差。</translation>
</message>
<message>
<source>Layer '{layer}' has no pipe with the id '{id}'. Check the id, or click the map.</source>
<translation>图层“{layer}”没有编号为“{id}”的管段。请核对编号，或在地图上点选。</translation>
</message>
<message>
<source>Layer '{layer}' has several dates ({names}). Set 'Date of the break'.</source>
<translation>图层“{layer}”有多个日期字段（{names}）。请设置“爆管日期”。</translation>
</message>
<message>
<source>Layer '{layer}' lists {total} features, but only {count} could be read. The file may be damaged or in use. Reload it, or restore it from a copy.</source>
<translation>图层“{layer}”记录有 {total} 个要素，但只能读出 {count} 个。文件可能已损坏或正被占用。请重新加载，或从副本恢复。</translation>
</message>
<message>
<source>Layer '{layer}', feature {feature}</source>
<translation>图层“{layer}”，要素 {feature}</translation>
</message>
<message>
<source>Layer '{layer}', feature {feature}, field '{field}': cannot use '{value}'. {remedy}</source>
<translation>图层“{layer}”，要素 {feature}，字段“{field}”：无法使用“{value}”。{remedy}</translation>
</message>
<message>
<source>Layer '{layer}', feature {feature}, field '{field}': {text}</source>
<translation>图层“{layer}”，要素 {feature}，字段“{field}”：{text}</translation>
</message>
<message>
<source>Layer '{layer}', feature {feature}: {text}</source>
<translation>图层“{layer}”，要素 {feature}：{text}</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}'</source>
<translation>图层“{layer}”，字段“{field}”</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}' has years of two digits: '{value}' was read as {year}. If that is wrong, write the years in full.</source>
<translation>图层“{layer}”的字段“{field}”含两位数年份：“{value}”被读作 {year}。若不对，请写出完整年份。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': '{value}' was read as {meaning}, in the language of the other codes. In English it is {other}. A table of codes settles it.</source>
<translation>图层“{layer}”，字段“{field}”：按其他代码所用的语言，“{value}”被读作 {meaning}；在英语中它是 {other}。可用代码表确定。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': pipes {names} are not in service, and were left out.</source>
<translation>图层“{layer}”，字段“{field}”：管道 {names} 未在使用，已排除。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': pipes {names} seem to be out of service, but were built as open. To leave them out, tick 'Only pipes in service'.</source>
<translation>图层“{layer}”，字段“{field}”：管段 {names} 似乎已停用，但仍按开启状态构建。如需排除，请勾选“仅在役管段”。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': rows with the ids {names} differ in material, year or size, and are taken as different pipes. Breaks with such an id go to the first.</source>
<translation>图层“{layer}”，字段“{field}”：编号为 {names} 的各行材质、年份或管径不同，视为不同管道。此类编号的爆管归入第一根。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': the typical value is {value:g}. {remedy}</source>
<translation>图层“{layer}”，字段“{field}”：典型值为 {value:g}。{remedy}</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': {count:,} air, washout, hydrant or control valves isolate no main, and were left out: {names}. To use them, tick 'Use every kind of valve'.</source>
<translation>图层“{layer}”，字段“{field}”：{count:,} 个排气阀、排泥阀、消火栓阀或控制阀不能隔断干管，已排除：{names}。如需使用，请勾选“使用所有类型的阀门”。</translation>
</message>
<message>
<source>Layer '{layer}', field '{field}': {count:,} pipes are service or private pipes: {names}.</source>
<translation>图层“{layer}”，字段“{field}”：{count:,} 根管道是入户管或私有管道：{names}。</translation>
</message>
<message>
<source>Layer '{layer}': features without an id are called {names}.</source>
<translation>图层“{layer}”：没有编号的要素命名为 {names}。</translation>
</message>
<message>
<source>Layer '{layer}': features {names} have demand but no geometry. Place them, or filter them out.</source>
<translation>图层“{layer}”：要素 {names} 有用水量但没有几何。请补画位置，或将其筛除。</translation>
</message>
<message>
<source>Layer '{layer}': field 'roughness' is empty for {names}, so {value:g} ({formula}) was assumed.</source>
<translation>图层“{layer}”：{names} 的字段“roughness”为空，已取 {value:g}（{formula}）。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' has sizes of about {size:g}, which were read in {unit}. If that is wrong, set 'Unit of the diameters'.</source>
<translation>图层“{layer}”：字段“{field}”的管径约为 {size:g}，已按 {unit} 读取。若不对，请设置“管径单位”。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' is empty for {names}, which count as 0.</source>
<translation>图层“{layer}”：{names} 的字段“{field}”为空，按 0 计。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' is {ratio:.2f} times the length of the lines, and was used. Check its unit, and the CRS.</source>
<translation>图层“{layer}”：字段“{field}”是线长的 {ratio:.2f} 倍，已被采用。请检查其单位和坐标系。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' was not used, but seems to give the state of {names} ({values}). They were taken as {meaning}. To use it, set '{parameter}'.</source>
<translation>图层“{layer}”：字段“{field}”未被使用，但似乎给出了 {names} 的状态（{values}）。它们被视为{meaning}。如需使用，请设置“{parameter}”。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' was read in metres, though the sizes are in inches. If it is in feet, name it 'length_ft'.</source>
<translation>图层“{layer}”：字段“{field}”按米读取，但管径单位是英寸。若它是英尺，请命名为“length_ft”。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' was read in metres. If it holds feet, end its name with '_ft'.</source>
<translation>图层“{layer}”：字段“{field}”按米读取。若其单位为英尺，请让字段名以“_ft”结尾。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' was read in {chosen}, as you chose, although its name says {stated}.</source>
<translation>图层“{layer}”：字段“{field}”按您所选的 {chosen} 读取，但其名称表明是 {stated}。</translation>
</message>
<message>
<source>Layer '{layer}': field '{field}' was read in {unit}, since that agrees with the lines.</source>
<translation>图层“{layer}”：字段“{field}”按 {unit} 读取，因为这与线长相符。</translation>
</message>
<message>
<source>Layer '{layer}': hydrants {names} are over {distance:g} m from any pipe, and were not tried. Move them, or check the CRS.</source>
<translation>图层“{layer}”：消火栓 {names} 距任何管段都超过 {distance:g} m，未予试算。请移动它们，或检查坐标系。</translation>
</message>
<message>
<source>Layer '{layer}': junctions {nodes} (pipes: {links}) form an island, not connected to any source. Connect them, give them a source, or tick 'Leave out islands'.</source>
<translation>图层“{layer}”：节点 {nodes}（管段：{links}）构成孤立区，未与任何水源连通。请将其接入管网、为其添加水源，或勾选“略去孤立区”。</translation>
</message>
<message>
<source>Layer '{layer}': meter {name} is not within {distance:g} m of a link. Move it, or check the CRS.</source>
<translation>图层“{layer}”：流量计 {name} 距任何连接段都超过 {distance:g} m。请移动它，或检查坐标系。</translation>
</message>
<message>
<source>Layer '{layer}': new pipes end at new junctions, whose elevations were interpolated: {names}. To set one, draw a junction there.</source>
<translation>图层“{layer}”：新管道止于新节点，其高程为插值所得：{names}。如需指定，请在该处绘制节点。</translation>
</message>
<message>
<source>Layer '{layer}': new pipes without a diameter were given that of the pipes they join: {names}.</source>
<translation>图层“{layer}”：没有管径的新管道采用了所连管道的管径：{names}。</translation>
</message>
<message>
<source>Layer '{layer}': pipes that repeat an id are called {names}. Controls stay with the first piece.</source>
<translation>图层“{layer}”：编号重复的管段被命名为 {names}。控制规则仍作用于第一段。</translation>
</message>
<message>
<source>Layer '{layer}': pipes {names} are split where new pipes end on them.</source>
<translation>图层“{layer}”：管道 {names} 在新管道接入处被打断。</translation>
</message>
<message>
<source>Layer '{layer}': points {names} are not within {distance:g} m of a junction, and were left out.</source>
<translation>图层“{layer}”：点 {names} 距任何节点都超过 {distance:g} m，已略去。</translation>
</message>
<message>
<source>Layer '{layer}': remeasuring changes {count:,} pipes whose ends have not moved, from {before:,.0f} m to {after:,.0f} m in all: {names}. To keep their lengths, untick it, and empty the fields of the pipes that you edited.</source>
<translation>图层“{layer}”：重新量算改变了 {count:,} 根端点未动的管道，总长由 {before:,.0f} m 变为 {after:,.0f} m：{names}。如需保留其长度，请取消勾选，并清空所编辑管道的字段。</translation>
</message>
<message>
<source>Layer '{layer}': rows of {names} repeat a pipe with its id and length. Each pipe counts once, in its first row.</source>
<translation>图层“{layer}”：{names} 的各行以相同编号和长度重复同一管道。每根管道只在第一行计一次。</translation>
</message>
<message>
<source>Layer '{layer}': sensor {name} is not within {distance:g} m of a junction. Move it, or check the CRS.</source>
<translation>图层“{layer}”：监测点 {name} 的 {distance:g} m 范围内没有节点。请移动它，或检查坐标系。</translation>
</message>
<message>
<source>Layer '{layer}': valves {names} are not within {tolerance:g} m of a pipe and were not used. Move them, or raise the tolerance.</source>
<translation>图层“{layer}”：阀门 {names} 的 {tolerance:g} m 范围内没有管段，未予采用。请移动阀门，或增大容差。</translation>
</message>
<message>
<source>Layer '{layer}': {count} breaks {fate} were left out: {names}.</source>
<translation>图层“{layer}”：{count} 条{fate}的爆管记录已略去：{names}。</translation>
</message>
<message>
<source>Layers from {schema} hold no controls, pattern values, curves or further demands. Results differ from the full model's; for those, use its INP file.</source>
<translation>{schema} 的图层不含控制规则、模式系数、曲线和其他用水类别，结果与完整模型不同；如需一致，请使用其 INP 文件。</translation>
</message>
<message>
<source>Layers {names} of the network of '{layer}' are gone.</source>
<translation>“{layer}”所属管网的图层 {names} 已不存在。</translation>
</message>
<message>
<source>Layers {names} of the same network were not chosen, and are not used. Choose only the pipes to take them all.</source>
<translation>同一管网的图层 {names} 未被选择，因此未使用。只选择管段即可全部采用。</translation>
</message>
<message>
<source>Lays a network out anew. For one that is in the ground, use 'Manage pressure'.
For one to several zones: divides the network, closes the boundaries but for one transfer point a zone, places boosters or PRVs, and sizes the pipes. Recommends the design of least annual cost.
Stations are placed afresh: existing pumps and valves become pipes, and tanks are not counted on. The design is a steady state at the hour of peak demand.</source>
<translation>重新规划管网。对于已建管网，请使用“压力管理”。
对一至多个分区：划分管网，每个分区只保留一个转输点并关闭其余边界，设置加压泵站或减压阀，并确定管径。推荐年费用最低的方案。
各站重新布置：现有水泵和阀门变为管段，且不依赖水池。方案为用水高峰时段的稳态。</translation>
</message>
<message>
<source>Lays out any result for print, with the layers that belong to it, its headline, its top findings and its warnings.
The layout is added to the project, where you can adjust it, and is exported to PDF or PNG.</source>
<translation>为任何结果排版出图，附带相关图层、主要结论、前几项结果和警告。
布局会加入工程，可自行调整，并导出为 PDF 或 PNG。</translation>
</message>
<message>
<source>Leak</source>
<translation>漏损</translation>
</message>
<message>
<source>Leakage exponent</source>
<translation>漏损指数</translation>
</message>
<message>
<source>Leaks</source>
<translation>漏损事件</translation>
</message>
<message>
<source>Leaks in the record</source>
<translation>记录中的漏损</translation>
</message>
<message>
<source>Leaks that began in this record: {count}. Still running: {running}, with {flow:.1f} L/s in all.</source>
<translation>本记录中出现了 {count} 处漏损。其中 {running} 处仍在漏水，合计 {flow:.1f} L/s。</translation>
</message>
<message>
<source>Leaks that only WNTRSimulator solves were left out: {names}. Give them as emitters.</source>
<translation>只有 WNTRSimulator 才能计算的漏损已略去：{names}。请改用射流点表示。</translation>
</message>
<message>
<source>Least annual cost with energy</source>
<translation>含电费的年费用最低</translation>
</message>
<message>
<source>Least drop of a new PRV (m)</source>
<translation>新减压阀的最小压降 (m)</translation>
</message>
<message>
<source>Least flow (L/s)</source>
<translation>最小流量 (L/s)</translation>
</message>
<message>
<source>Least flow of a new PRV (L/s)</source>
<translation>新减压阀的最小流量 (L/s)</translation>
</message>
<message>
<source>Least gain of a work (%)</source>
<translation>单项工程的最小收益 (%)</translation>
</message>
<message>
<source>Least junctions in a zone</source>
<translation>分区的最少节点数</translation>
</message>
<message>
<source>Least leak (L/s)</source>
<translation>最小漏损 (L/s)</translation>
</message>
<message>
<source>Least length of a project (m)</source>
<translation>项目的最小长度 (m)</translation>
</message>
<message>
<source>Least supply pressure (m)</source>
<translation>最小供水水头 (m)</translation>
</message>
<message>
<source>Least volume (m³)</source>
<translation>最小容积 (m³)</translation>
</message>
<message>
<source>Leave out islands</source>
<translation>略去孤立区</translation>
</message>
<message>
<source>Leave out pipes that a field marks as abandoned, removed or planned.</source>
<translation>排除被字段标记为废弃、已拆除或规划中的管段。</translation>
</message>
<message>
<source>Leave out pipes that a field marks as service or private pipes.</source>
<translation>排除被字段标为入户管或私有管道的管道。</translation>
</message>
<message>
<source>Left for later</source>
<translation>留待以后</translation>
</message>
<message>
<source>Left out as islands, with empty results: nodes {names}, with {pipes} pipes and {demand:.2f} L/s of base demand.</source>
<translation>已作为孤立区略去，结果为空：节点 {names}，共 {pipes} 条管段，基本用水量 {demand:.2f} L/s。</translation>
</message>
<message>
<source>Length</source>
<translation>长度</translation>
</message>
<message>
<source>Length (km)</source>
<translation>管长 (km)</translation>
</message>
<message>
<source>Length (m)</source>
<translation>管长 (m)</translation>
</message>
<message>
<source>Length by class</source>
<translation>各等级的长度</translation>
</message>
<message>
<source>Length field</source>
<translation>长度字段</translation>
</message>
<message>
<source>Lengths are from field '{field}', in metres unless its name says otherwise.</source>
<translation>长度取自字段“{field}”，除非其名称另有说明，均以米计。</translation>
</message>
<message>
<source>Lengths are from the geometry.</source>
<translation>长度取自几何图形。</translation>
</message>
<message>
<source>Lengths were measured from the geometry for {names}.</source>
<translation>{names} 的管长由几何量算得到。</translation>
</message>
<message>
<source>Less water is drawn near {names}. An older leak may have been repaired there, or a valve moved.</source>
<translation>{names} 附近的用水量减少。可能是该处较早的漏损已修复，或有阀门被操作。</translation>
</message>
<message>
<source>Level (m)</source>
<translation>水位 (m)</translation>
</message>
<message>
<source>Limiting junction</source>
<translation>限制节点</translation>
</message>
<message>
<source>Lines as they are in the register.</source>
<translation>台账中原样的管线。</translation>
</message>
<message>
<source>Lines that new mains follow. Unset, they are straight.</source>
<translation>新干管沿其敷设的线。不设置时为直线。</translation>
</message>
<message>
<source>Lines with 'diam_mm' and 'roughness'. Without end nodes or a length, those come from the geometry.</source>
<translation>含“diam_mm”和“roughness”的线要素。没有端点节点或管长时，由几何确定。</translation>
</message>
<message>
<source>Lines with a 'curve' from the settings table, or 'power_kw'.</source>
<translation>线要素，含设置表中的“curve”，或“power_kw”。</translation>
</message>
<message>
<source>Lines, or a table with their lengths.</source>
<translation>线图层，或含有长度的表格。</translation>
</message>
<message>
<source>Link {id} seems shut. Have a crew check it.</source>
<translation>连接 {id} 疑似关闭。请派人检查。</translation>
</message>
<message>
<source>Links added: {added:,}; removed: {removed:,}; changed: {changed:,}.</source>
<translation>新增管段 {added:,} 条，删除 {removed:,} 条，修改 {changed:,} 条。</translation>
</message>
<message>
<source>Load</source>
<translation>负荷比</translation>
</message>
<message>
<source>Load class</source>
<translation>负荷等级</translation>
</message>
<message>
<source>Load is low below</source>
<translation>低负荷的上限</translation>
</message>
<message>
<source>Locate burst</source>
<translation>爆管定位</translation>
</message>
<message>
<source>Loggers in place</source>
<translation>现有监测点</translation>
</message>
<message>
<source>Loggers {names} moved alone, and were not trusted from then on. Check them: a leak right at one would look the same.</source>
<translation>监测点 {names} 单独发生变化，此后不再采信。请检查：紧邻监测点的漏损看起来与此相同。</translation>
</message>
<message>
<source>Loses pressure</source>
<translation>压力降低</translation>
</message>
<message>
<source>Loses water later</source>
<translation>稍后停水</translation>
</message>
<message>
<source>Loss in the outage calls for more valves or a second feed. Loss elsewhere calls for a parallel main.</source>
<translation>影响区损失大，宜增设阀门或第二路供水；非影响区损失大，宜增设并行干管。</translation>
</message>
<message>
<source>Low</source>
<translation>低</translation>
</message>
<message>
<source>Lowest after (m)</source>
<translation>之后最低（m）</translation>
</message>
<message>
<source>Lowest before (m)</source>
<translation>之前最低（m）</translation>
</message>
<message>
<source>Lowest ground (m)</source>
<translation>最低地面 (m)</translation>
</message>
<message>
<source>Lowest level (m)</source>
<translation>最低水位 (m)</translation>
</message>
<message>
<source>Lowest pressure (m)</source>
<translation>最低压力 (m)</translation>
</message>
<message>
<source>Lowest pressure before (m)</source>
<translation>原最低压力（m）</translation>
</message>
<message>
<source>Mainstay needs {names}, which this QGIS lacks. Choose Plugins &gt; Mainstay &gt; Install dependencies, or run: {command}</source>
<translation>Mainstay 需要 {names}，而此 QGIS 中没有。请选择“插件 &gt; Mainstay &gt; 安装依赖组件”，或运行：{command}</translation>
</message>
<message>
<source>Maintenance rank</source>
<translation>维护排名</translation>
</message>
<message>
<source>Makes a network from an asset register's lines: snaps ends, splits pipes at tees, makes junctions, and reads diameters such as DN50 or PVC110-PN16.
Hydraulic analyses also need a source, elevations and demands. Every piece keeps its attributes, and 'src_id' joins it back. Look through the problems layer before you trust the result.</source>
<translation>由资产台账的管线构建管网：捕捉端点、在三通处打断、生成节点，并识别 DN50、PVC110-PN16 等管径写法。
水力分析还需要水源、标高和用水量。每段管线都保留原属性，可通过“src_id”关联回台账。采信结果前请先查看问题图层。</translation>
</message>
<message>
<source>Manage pressure</source>
<translation>压力管理</translation>
</message>
<message>
<source>Managed</source>
<translation>管理后</translation>
</message>
<message>
<source>Map and rank by</source>
<translation>制图和排序依据</translation>
</message>
<message>
<source>Map sheet</source>
<translation>出图</translation>
</message>
<message>
<source>Maps what is wrong or doubtful: islands, near misses, duplicates, zero lengths, implausible values, likely wrong units, one-way links that starve an area, and negative pressures.
Errors stop an analysis; warnings do not. Each message names the remedy.</source>
<translation>在地图上标出错误和疑点：孤立区、近而未接、重复、零长度、不合理的数值、疑似错误的单位、使某片区断水的单向管段，以及负压。
错误会中止分析，警告不会。每条信息都给出处理办法。</translation>
</message>
<message>
<source>Material</source>
<translation>管材</translation>
</message>
<message>
<source>Material field</source>
<translation>管材字段</translation>
</message>
<message>
<source>May cavitate</source>
<translation>可能气蚀</translation>
</message>
<message>
<source>May overflow</source>
<translation>允许溢流</translation>
</message>
<message>
<source>Mean pressure saved (%)</source>
<translation>平均压力降幅 (%)</translation>
</message>
<message>
<source>Measured</source>
<translation>监测值</translation>
</message>
<message>
<source>Measured against modelled</source>
<translation>实测与模拟对比</translation>
</message>
<message>
<source>Measured pressure (m)</source>
<translation>实测压力 (m)</translation>
</message>
<message>
<source>Medium</source>
<translation>中</translation>
</message>
<message>
<source>Meets the limits</source>
<translation>满足约束</translation>
</message>
<message>
<source>Message</source>
<translation>信息</translation>
</message>
<message>
<source>Meters</source>
<translation>流量计</translation>
</message>
<message>
<source>Meters are read on: {names}.</source>
<translation>各流量计对应于：{names}。</translation>
</message>
<message>
<source>Meters {names} are taken to count against the direction in which their links are drawn.</source>
<translation>流量计 {names} 的计量方向视为与其连接段的绘制方向相反。</translation>
</message>
<message>
<source>Method</source>
<translation>方法</translation>
</message>
<message>
<source>Metres above the junction's elevation. Unset, a field named 'height_m' or 'offset_m'.</source>
<translation>高出节点标高的米数。未设置时取名为“height_m”或“offset_m”的字段。</translation>
</message>
<message>
<source>Metric</source>
<translation>公制</translation>
</message>
<message>
<source>Metric, with bar</source>
<translation>公制，压力用 bar</translation>
</message>
<message>
<source>Minor loss coefficient</source>
<translation>局部损失系数</translation>
</message>
<message>
<source>Minutes</source>
<translation>分钟</translation>
</message>
<message>
<source>Minutes between samples</source>
<translation>采样间隔（分钟）</translation>
</message>
<message>
<source>Misfit (m)</source>
<translation>拟合误差 (m)</translation>
</message>
<message>
<source>Misfit before (m)</source>
<translation>校正前的残差 (m)</translation>
</message>
<message>
<source>Misfit when held out (m)</source>
<translation>留出时的偏差 (m)</translation>
</message>
<message>
<source>Misfit without a burst: {without:.3f} m. With the best burst: {best:.3f} m. Noise allowed for: {noise:.3f} m. Simulations: {count}.</source>
<translation>无爆管时的拟合误差：{without:.3f} m。最佳爆管方案：{best:.3f} m。计入的噪声：{noise:.3f} m。模拟次数：{count}。</translation>
</message>
<message>
<source>Model</source>
<translation>模型</translation>
</message>
<message>
<source>Models were drawn from the uncertainty that the calibration left.</source>
<translation>抽样模型取自校核后剩余的不确定性。</translation>
</message>
<message>
<source>Models were drawn with a pipe's head loss off by about {loss:.0%}, a junction's demand by {demand:.0%} and a PRV's setting by {setting:.1f} m. No valve is taken to be wrongly shut.</source>
<translation>抽样模型中，管段水头损失约偏差 {loss:.0%}，节点需水量约偏差 {demand:.0%}，减压阀设定值约偏差 {setting:.1f} m。假定没有误关的阀门。</translation>
</message>
<message>
<source>Moderate</source>
<translation>中等</translation>
</message>
<message>
<source>Month first</source>
<translation>月在前</translation>
</message>
<message>
<source>More reads as this.</source>
<translation>更大的流量按此值计。</translation>
</message>
<message>
<source>More warnings</source>
<translation>其他警告</translation>
</message>
<message>
<source>More warnings are at the end: {count}.</source>
<translation>文末另有警告：{count} 条。</translation>
</message>
<message>
<source>More zones if the terrain needs them</source>
<translation>地形需要时增加分区</translation>
</message>
<message>
<source>Most features have it.</source>
<translation>多数要素都是该值。</translation>
</message>
<message>
<source>Most flow sought (L/s)</source>
<translation>搜索的最大流量 (L/s)</translation>
</message>
<message>
<source>Most head is lost in link {id}. Check its size or setting, and the unit of the demands.</source>
<translation>水头主要损失在连接 {id}。请检查其管径或设定值，以及需水量的单位。</translation>
</message>
<message>
<source>Most leaks</source>
<translation>最多漏损数</translation>
</message>
<message>
<source>Most length to close for one PRV (m)</source>
<translation>每个减压阀最多关闭的管长 (m)</translation>
</message>
<message>
<source>Most new PRVs in series</source>
<translation>最多串联的新减压阀数</translation>
</message>
<message>
<source>Most pipes to close for one PRV</source>
<translation>每个减压阀最多关闭的管段数</translation>
</message>
<message>
<source>Most zones to compare</source>
<translation>比较的最大分区数</translation>
</message>
<message>
<source>NOT safe under model error: on {share:.0%} of {count} models that could be the truth, customers are newly short by over {gap:g} m, typically {usual} and at worst {most} of them.</source>
<translation>在模型误差下不安全：在 {count} 个可能为真的模型中，有 {share:.0%} 出现用户新缺压超过 {gap:g} m，通常 {usual} 个，最多 {most} 个。</translation>
</message>
<message>
<source>Name</source>
<translation>名称</translation>
</message>
<message>
<source>Name of the layout</source>
<translation>布局名称</translation>
</message>
<message>
<source>Name of the variant</source>
<translation>方案名称</translation>
</message>
<message>
<source>Names</source>
<translation>名称</translation>
</message>
<message>
<source>Narrower</source>
<translation>管径减小</translation>
</message>
<message>
<source>Natural breaks</source>
<translation>自然间断点</translation>
</message>
<message>
<source>Near miss (m)</source>
<translation>近而未接的距离 (m)</translation>
</message>
<message>
<source>Needed only if several columns could be meant.</source>
<translation>仅在有多列可选时才需要。</translation>
</message>
<message>
<source>Network</source>
<translation>管网</translation>
</message>
<message>
<source>Network resilience</source>
<translation>管网弹性</translation>
</message>
<message>
<source>Network: {names}.</source>
<translation>管网：{names}。</translation>
</message>
<message>
<source>New PRVs</source>
<translation>新增减压阀</translation>
</message>
<message>
<source>New PRVs: {new}. PRVs to reset: {reset}. Pipes to close: {closed}. The customers' mean pressure then falls from {before:.1f} m to {after:.1f} m, by {share:.1%}. Leakage should fall by {leakage:.0%}, if it goes as pressure to the power {exponent:g}.</source>
<translation>新建减压阀：{new}。需重新设定的减压阀：{reset}。需关闭的管段：{closed}。实施后用户平均压力从 {before:.1f} m 降至 {after:.1f} m，降幅 {share:.1%}。若漏损与压力的 {exponent:g} 次方成正比，漏损应减少 {leakage:.0%}。</translation>
</message>
<message>
<source>New loggers</source>
<translation>新增监测点</translation>
</message>
<message>
<source>New mains</source>
<translation>新干管</translation>
</message>
<message>
<source>New pipe is given a break rate of {rate:g} for 100 km a year. Old pipes' breaks grow by {ageing:g}% a year.</source>
<translation>新管的爆管率取每百公里每年 {rate:g} 次。旧管的爆管每年增长 {ageing:g}%。</translation>
</message>
<message>
<source>New valves</source>
<translation>新增阀门</translation>
</message>
<message>
<source>New, gone or cut off</source>
<translation>新增、已删除或断水</translation>
</message>
<message>
<source>Newly on a single feed</source>
<translation>变为单路供水</translation>
</message>
<message>
<source>Nine years in ten should fall between the dashed lines, which allow for chance and for the weather.</source>
<translation>十年中应有九年落在虚线之间，虚线考虑了偶然性和天气。</translation>
</message>
<message>
<source>No CRS: not to scale</source>
<translation>无坐标系：不按比例</translation>
</message>
<message>
<source>No EPANET file was written, since some junctions have no elevation.</source>
<translation>部分节点没有高程，因此未写出 EPANET 文件。</translation>
</message>
<message>
<source>No PRV lowers the pressure while every customer keeps what they need and the tanks recover.</source>
<translation>在保证所有用户所需压力且水池能够恢复的前提下，没有减压阀能降低压力。</translation>
</message>
<message>
<source>No ageing is assumed, so today's breaks go on as they are without any spend.</source>
<translation>未假定老化，因此即使不投入，爆管也维持现状。</translation>
</message>
<message>
<source>No break of layer '{layer}' has both a date and a pipe. Check the id fields of both layers, the date field and the CRS.</source>
<translation>图层“{layer}”中没有同时具备日期和管段的爆管记录。请检查两个图层的编号字段、日期字段和坐标系。</translation>
</message>
<message>
<source>No budget was given, so it is 5% of the cost of renewing every pipe.</source>
<translation>未给出预算，取全部管段改造费用的 5%。</translation>
</message>
<message>
<source>No budget was given, so it is {share:.0%} of the cost of renewing every pipe.</source>
<translation>未给出预算，因此取全部管道更新费用的 {share:.0%}。</translation>
</message>
<message>
<source>No burst is evident</source>
<translation>未见明显爆管</translation>
</message>
<message>
<source>No burst is evident: the readings are explained about as well without one. Do not send a crew on this ranking.</source>
<translation>未见明显爆管：没有爆管同样能解释这些读数。请勿依据此排序派出抢修队。</translation>
</message>
<message>
<source>No customer's pressure changes by {change:g} m.</source>
<translation>没有用户的压力变化达到 {change:g} m。</translation>
</message>
<message>
<source>No demand was given, so none is drawn. Only zones and connectivity can be analysed.</source>
<translation>未给出用水量，因此不用水。只能进行分区和连通性分析。</translation>
</message>
<message>
<source>No design on the front is robust. Raise the service pressure, or calibrate the model.</source>
<translation>前沿上没有稳健的方案。请提高服务压力，或校核模型。</translation>
</message>
<message>
<source>No design with more zones was compared.</source>
<translation>未比较分区更多的方案。</translation>
</message>
<message>
<source>No diameter</source>
<translation>无管径</translation>
</message>
<message>
<source>No drawn model balances, so the design is untried under model error.</source>
<translation>抽样模型均不收敛，因此方案未经模型误差检验。</translation>
</message>
<message>
<source>No failure in the {total:,.1f} km of pipe is severe.</source>
<translation>在 {total:,.1f} km 管段中，没有后果严重的失效。</translation>
</message>
<message>
<source>No failure leaves anyone short of water.</source>
<translation>任何失效都不会造成缺水。</translation>
</message>
<message>
<source>No feasible design was found. The nearest misses as follows.</source>
<translation>未找到可行方案。最接近的方案差距如下。</translation>
</message>
<message>
<source>No further zone saves 1% of that.</source>
<translation>再增加分区节省不到 1%。</translation>
</message>
<message>
<source>No hydrant gives {flow:g} L/s. Check the flow's unit, and state it as in 'flow_gpm'.</source>
<translation>消火栓不可能出流 {flow:g} L/s。请检查流量单位，并按“flow_gpm”的形式注明。</translation>
</message>
<message>
<source>No isolation valves were given, so every pipe is assumed to have one at each end. Real outages are larger, and there are no valves to rate. 'Place valves' takes such a network to have none at all.</source>
<translation>未提供隔离阀，因此假定每条管段两端各有一个。实际停水范围更大，且没有可评价的阀门。“阀门布置”则将此类管网视为完全没有阀门。</translation>
</message>
<message>
<source>No isolation valves were given, so the network is taken to have none yet. 'Failure consequence' assumes one at each end of every pipe instead, so do not compare their figures.</source>
<translation>未提供隔离阀，因此视为管网尚无阀门。“失效后果评价”则假定每条管段两端各有一个，两者的数值不可比较。</translation>
</message>
<message>
<source>No junction has a demand, so there are no customers to serve. Check the demands.</source>
<translation>所有节点都没有用水量，因此没有需要服务的用户。请检查用水量。</translation>
</message>
<message>
<source>No junction has an elevation, so only connectivity can be analysed. Give an elevation field, Z values or a DEM that covers the pipes.</source>
<translation>所有节点都没有标高，只能进行连通性分析。请给出标高字段、Z 值或覆盖管网的 DEM。</translation>
</message>
<message>
<source>No junction is connected to a source. Connect {names} to the pipes.</source>
<translation>没有节点与水源连通。请将 {names} 接入管网。</translation>
</message>
<message>
<source>No link main within the budget of {budget:,.0f} lessens the loss.</source>
<translation>在 {budget:,.0f} 的预算内，没有连通管能减少损失。</translation>
</message>
<message>
<source>No link reaches these nodes: {names}.</source>
<translation>这些节点没有管段相连：{names}。</translation>
</message>
<message>
<source>No new leak was found. Leaks that were running in the quiet period cannot be seen.</source>
<translation>未发现新的漏损。平稳期内已存在的漏损无法发现。</translation>
</message>
<message>
<source>No pipe has both scores. Run the renewal ranking, then failure consequence on its output.</source>
<translation>没有同时具有两项评分的管段。请先运行改造排序，再对其输出运行失效后果评价。</translation>
</message>
<message>
<source>No pipe lies within {distance:g} m of the point. Click nearer, and check the point's CRS.</source>
<translation>该点的 {distance:g} m 范围内没有管段。请点得更近些，并检查该点的坐标系。</translation>
</message>
<message>
<source>No pipe of layer '{layer}' is in service. Check 'In service field'.</source>
<translation>图层“{layer}”中没有在用的管道。请检查“使用状态字段”。</translation>
</message>
<message>
<source>No pressure is given where the required flow cannot be drawn at all.</source>
<translation>完全无法取得所需流量之处不给出压力。</translation>
</message>
<message>
<source>No prices were given. The built-in ones are yuan of 2012, so costs and any budget are in yuan, not {currency}. Give a catalogue.</source>
<translation>未给出价格。内置价格为 2012 年的人民币，因此造价和预算均以元计，而非 {currency}。请提供管材目录。</translation>
</message>
<message>
<source>No renewal</source>
<translation>不更新</translation>
</message>
<message>
<source>No result</source>
<translation>无结果</translation>
</message>
<message>
<source>No sensor is left with usable readings. See the warnings above.</source>
<translation>没有读数可用的监测点。请查看上方的警告。</translation>
</message>
<message>
<source>No source is known for this part of the network, so more pipes may go dry than are shown.</source>
<translation>这部分管网没有已知水源，实际停水的管段可能多于图示。</translation>
</message>
<message>
<source>No source is known, so each outage is its segment alone. Real ones may be far larger.</source>
<translation>水源未知，因此每次停水只计该关阀区段本身。实际范围可能大得多。</translation>
</message>
<message>
<source>No street is clear of the barriers. Check both layers, and their CRS.</source>
<translation>没有避开障碍的街道。请检查两个图层及其坐标系。</translation>
</message>
<message>
<source>No streets were given, so the routes are straight lines, priced at {detour:g} times their length. Check each on the ground.</source>
<translation>未给出街道，因此线路为直线，按其长度的 {detour:g} 倍计价。请逐条实地核查。</translation>
</message>
<message>
<source>No value of it is a date or a year. Set 'Date of the break'.</source>
<translation>其中没有任何值是日期或年份。请设置“爆管日期”。</translation>
</message>
<message>
<source>No valve of layer '{layer}' lies within {tolerance:g} m of a pipe. Check its CRS and any filter, or raise the tolerance.</source>
<translation>图层“{layer}”中没有距管段 {tolerance:g} m 以内的阀门。请检查其坐标系和筛选条件，或增大容差。</translation>
</message>
<message>
<source>No valve separates the burst from {names}. Shut the outlet there too.</source>
<translation>爆管处与 {names} 之间没有阀门。请同时关闭该处的出水口。</translation>
</message>
<message>
<source>No valve stands between sources {names} and their pipes. Each is assumed to be shut at its outlet, which is not counted among the valves.</source>
<translation>水源 {names} 与其管段之间没有阀门。假定在其出水口关闭，该处不计入阀门数。</translation>
</message>
<message>
<source>No valves were found, so one is assumed at each end of every pipe.</source>
<translation>未找到阀门，因此假定每根管段两端各有一个。</translation>
</message>
<message>
<source>No works within the budget lessen the pressure deficit by {least:g}% without leaving someone shorter. It may come from the height of the ground, which wider pipes cannot mend.</source>
<translation>预算内没有任何工程能在不使他人更缺压的前提下将压力缺额减少 {least:g}%。缺额可能源于地势高，加大管径无法解决。</translation>
</message>
<message>
<source>No zone reaches across a pump, a PRV or a closed pipe.</source>
<translation>分区不跨越水泵、减压阀或关闭的管段。</translation>
</message>
<message>
<source>None loses its fire flow.</source>
<translation>没有节点失去消防流量。</translation>
</message>
<message>
<source>None: assume a valve at each end of every pipe</source>
<translation>无：假定每根管道两端各有一个阀门</translation>
</message>
<message>
<source>Not delivered in all (m³)</source>
<translation>未供水总量（m³）</translation>
</message>
<message>
<source>Not delivered with no renewal (m³)</source>
<translation>不更新时的未供水量（m³）</translation>
</message>
<message>
<source>Not delivered, high (m³)</source>
<translation>未供水量上限（m³）</translation>
</message>
<message>
<source>Not delivered, low (m³)</source>
<translation>未供水量下限（m³）</translation>
</message>
<message>
<source>Not on a pipe</source>
<translation>不在管段上</translation>
</message>
<message>
<source>Not set</source>
<translation>未设置</translation>
</message>
<message>
<source>Not tried</source>
<translation>未试算</translation>
</message>
<message>
<source>Nothing says which pipes are adjacent, so each is a project of its own, however short.</source>
<translation>无法得知哪些管段相邻，因此每根管段无论多短都单独作为一个项目。</translation>
</message>
<message>
<source>Nothing states the layers' units, so {units} was assumed from the size of the diameters. If that is wrong, set 'Units of the layers'.</source>
<translation>图层未注明单位，已根据管径大小假定为 {units}。如有误，请设置“图层的单位”。</translation>
</message>
<message>
<source>Numbers or text. 0 and 9999 count as empty. Unset, a field with one of the usual names.</source>
<translation>数字或文本。0 和 9999 视为空。不设置时，使用常见名称的字段。</translation>
</message>
<message>
<source>Of EPANET and CSV files that are not Unicode.</source>
<translation>用于非 Unicode 的 EPANET 和 CSV 文件。</translation>
</message>
<message>
<source>Of the deficit. The rest of the budget is left unspent.</source>
<translation>占压力缺额的比例。其余预算不予使用。</translation>
</message>
<message>
<source>Of the programme.</source>
<translation>更新计划的年数。</translation>
</message>
<message>
<source>Of those, {count:,} are limited by a customer elsewhere.</source>
<translation>其中 {count:,} 个受别处用户的限制。</translation>
</message>
<message>
<source>Off, crossing pipes pass over each other.</source>
<translation>不勾选时，相交的管段视为立体交叉。</translation>
</message>
<message>
<source>Off, points that a field calls air, washout, hydrant or control valves are left out.</source>
<translation>关闭时，被字段标为排气阀、排泥阀、消火栓阀或控制阀的点将被排除。</translation>
</message>
<message>
<source>Offset (m)</source>
<translation>偏移 (m)</translation>
</message>
<message>
<source>Oldest first</source>
<translation>最旧优先</translation>
</message>
<message>
<source>On a large network, those unlikely to drain a tank are otherwise estimated.</source>
<translation>否则在大型管网中，不大可能放空水池的关阀区只作估算。</translation>
</message>
<message>
<source>On record, for 100 km a year</source>
<translation>历史记录，每百公里每年</translation>
</message>
<message>
<source>On the time slider, the model begins on 1 January 2000.</source>
<translation>在时间滑块上，模型从 2000 年 1 月 1 日开始。</translation>
</message>
<message>
<source>On {count} occasions a pump or valve was taken to stand otherwise than its controls have it. Give pumps' flows and tanks' levels to be sure.</source>
<translation>有 {count} 次将水泵或阀门取为与其控制规则不同的状态。提供水泵流量和水池水位可以确定。</translation>
</message>
<message>
<source>One fire is tried at a time, at the junction itself, with other demands met in full. The loss in a hydrant and its branch, and how long the tanks last, are not counted.</source>
<translation>每次在节点本身试算一处火灾，其他需水量全部得到满足。未计消火栓及其支管的损失，也未计水池能维持多久。</translation>
</message>
<message>
<source>One head can serve each numbered zone. Dotted pipes cross a boundary.</source>
<translation>每个编号分区可用同一水头供水。虚线管段跨越边界。</translation>
</message>
<message>
<source>One more page for each of so many renewal projects, or of the worst segments.</source>
<translation>为前若干个改造项目或后果最严重的关阀区各加一页。</translation>
</message>
<message>
<source>One problem of each kind</source>
<translation>每类问题各一例</translation>
</message>
<message>
<source>One self-contained page with the findings, charts and assumptions.</source>
<translation>包含结果、图表和假定的独立网页。</translation>
</message>
<message>
<source>Only breaks for which this is true are used. It can leave out service pipes.</source>
<translation>只使用满足此条件的爆管记录。可用来排除入户管。</translation>
</message>
<message>
<source>Only mains</source>
<translation>仅干管</translation>
</message>
<message>
<source>Only pipes in service</source>
<translation>仅在役管段</translation>
</message>
<message>
<source>Only the first {days} days of {file} were used.</source>
<translation>仅使用了 {file} 的前 {days} 天。</translation>
</message>
<message>
<source>Only the selected features of '{layer}' were used. A selection must hold a whole network: the pipes, their end nodes and a source.</source>
<translation>只使用了“{layer}”中选中的要素。选择集必须是完整的管网：管段、其端点节点和水源。</translation>
</message>
<message>
<source>Only those with demand count.</source>
<translation>只计有需水量的节点。</translation>
</message>
<message>
<source>Only valves for which this is true are used.</source>
<translation>仅使用满足此条件的阀门。</translation>
</message>
<message>
<source>Only {count:,} of {total:,} breaks lie near a pipe. Check their CRS, and the tolerance.</source>
<translation>{total:,} 次爆管中只有 {count:,} 次靠近管道。请检查其坐标系和容差。</translation>
</message>
<message>
<source>Only {count} new PRVs were found that help.</source>
<translation>只找到 {count} 个有效的新增减压阀。</translation>
</message>
<message>
<source>Only {count} new valves at the ends of pipes would lessen any outage.</source>
<translation>管段端部只有 {count} 个新增阀门能减小停水范围。</translation>
</message>
<message>
<source>Only {used} of {days} days had enough hours with readings and with no pump switching. Leaks may be missed, or dated late.</source>
<translation>{days} 天中只有 {used} 天有足够多的小时既有读数又无水泵切换。漏损可能被遗漏，或开始时间被推迟。</translation>
</message>
<message>
<source>Open</source>
<translation>开启</translation>
</message>
<message>
<source>Open the example</source>
<translation>打开示例</translation>
</message>
<message>
<source>Open the selected layer's report</source>
<translation>打开所选图层的报告</translation>
</message>
<message>
<source>Open this file in the model designer: {file}</source>
<translation>请在模型设计器中打开此文件：{file}</translation>
</message>
<message>
<source>Open, closed or CV. Unset, a field named 'status' that holds such words.</source>
<translation>开启、关闭或止回。未设置时，使用含有此类词语的“status”字段。</translation>
</message>
<message>
<source>Options without a value were ignored, as EPANET does: {names}.</source>
<translation>与 EPANET 一样，没有取值的选项已忽略：{names}。</translation>
</message>
<message>
<source>Or its EPANET file</source>
<translation>或其 EPANET 文件</translation>
</message>
<message>
<source>Or the number of zones</source>
<translation>或指定分区数</translation>
</message>
<message>
<source>Or the pipe's id</source>
<translation>或管段编号</translation>
</message>
<message>
<source>Or tick 'Connectivity only', which needs no source, elevations or diameters.</source>
<translation>或勾选“仅连通性”，它不需要水源、高程或管径。</translation>
</message>
<message>
<source>Or when the burst began</source>
<translation>或爆管开始时间</translation>
</message>
<message>
<source>Order</source>
<translation>顺序</translation>
</message>
<message>
<source>Order of dates</source>
<translation>日期顺序</translation>
</message>
<message>
<source>Other layers</source>
<translation>其他图层</translation>
</message>
<message>
<source>Outage {number}</source>
<translation>停水 {number}</translation>
</message>
<message>
<source>Outlet pressure in metres. Unset, a field named 'setting'.</source>
<translation>阀后压力，单位为米。未设置时取名为“setting”的字段。</translation>
</message>
<message>
<source>Over a repair of {hours:g} hours, {volume} m³ is not delivered.</source>
<translation>在 {hours:g} 小时的抢修期间，缺供水量为 {volume} m³。</translation>
</message>
<message>
<source>Over the {hours:g} hours of a repair, tanks drain and controls act, in steps of {minutes:g} minutes.</source>
<translation>在 {hours:g} 小时的抢修期间，水池放水、控制规则生效，步长为 {minutes:g} 分钟。</translation>
</message>
<message>
<source>Over {pressure} m</source>
<translation>高于 {pressure} m</translation>
</message>
<message>
<source>Overloaded above</source>
<translation>超负荷的下限</translation>
</message>
<message>
<source>Own bounds</source>
<translation>自定义界限</translation>
</message>
<message>
<source>PRV</source>
<translation>减压阀</translation>
</message>
<message>
<source>PRV setting field</source>
<translation>减压阀设定值字段</translation>
</message>
<message>
<source>PRV,leakage,zones,pressure,boundary,DMA</source>
<translation>减压阀,漏损,分区,压力,边界,独立计量区</translation>
</message>
<message>
<source>PRVs in series</source>
<translation>串联的减压阀数</translation>
</message>
<message>
<source>PRVs in series may hunt.</source>
<translation>串联的减压阀可能振荡。</translation>
</message>
<message>
<source>PRVs in today's network</source>
<translation>在现有管网中设减压阀</translation>
</message>
<message>
<source>PRVs to reset</source>
<translation>需重新设定的减压阀</translation>
</message>
<message>
<source>PRVs {names} are fed through other PRVs. Check that they do not hunt.</source>
<translation>减压阀 {names} 经其他减压阀供水。请检查是否会振荡。</translation>
</message>
<message>
<source>PRVs {names} may cavitate, since they take off over two thirds of their inlet's absolute pressure. Use anti-cavitation trim, or two stages.</source>
<translation>减压阀 {names} 的压降超过进口绝对压力的三分之二，可能气蚀。请采用抗气蚀阀芯或两级减压。</translation>
</message>
<message>
<source>PageRank</source>
<translation>PR 值</translation>
</message>
<message>
<source>PageRank's d.</source>
<translation>PageRank 算法中的 d。</translation>
</message>
<message>
<source>Paper</source>
<translation>纸张</translation>
</message>
<message>
<source>Parted by commas. Unset, OPC's codes and words such as good and bad are understood.</source>
<translation>以逗号分隔。未设置时，可识别 OPC 代码以及 good、bad 等词。</translation>
</message>
<message>
<source>Particle swarm</source>
<translation>粒子群算法</translation>
</message>
<message>
<source>Past breaks a metre</source>
<translation>每米历史爆管次数</translation>
</message>
<message>
<source>Pattern</source>
<translation>时变模式</translation>
</message>
<message>
<source>Patterns in the layers are taken as hourly, and run for {hours} hours.</source>
<translation>图层中的时变模式按每小时一个值处理，模拟 {hours} 小时。</translation>
</message>
<message>
<source>Payback (years)</source>
<translation>投资偿还期（年）</translation>
</message>
<message>
<source>Percentiles</source>
<translation>百分位数</translation>
</message>
<message>
<source>Picks the riskiest pipes within a budget: by expected loss if breaks are given, and else by percentiles.</source>
<translation>在预算内选出风险最高的管段：有爆管记录时按期望损失，否则按百分位数。</translation>
</message>
<message>
<source>Pipe</source>
<translation>管段</translation>
</message>
<message>
<source>Pipe catalogue</source>
<translation>市售管径表</translation>
</message>
<message>
<source>Pipe id field</source>
<translation>管段编号字段</translation>
</message>
<message>
<source>Pipe of the break</source>
<translation>爆管所在管段</translation>
</message>
<message>
<source>Pipe sizes</source>
<translation>管径优化</translation>
</message>
<message>
<source>Pipe status field</source>
<translation>管段状态字段</translation>
</message>
<message>
<source>Pipe without water (m)</source>
<translation>停水管长 (m)</translation>
</message>
<message>
<source>Pipe {first} ranks first. {urgent} of {count} pipes ({km:.2f} km) are urgent.</source>
<translation>管段 {first} 排名第一。{count} 条管段中有 {urgent} 条（{km:.2f} km）急需改造。</translation>
</message>
<message>
<source>Pipe {id} has a check valve, so its status cannot be set. Remove one or the other.</source>
<translation>管段 {id} 带止回阀，不能设置其状态。请去掉二者之一。</translation>
</message>
<message>
<source>Pipe {id} has a valve along it, and this plan isolates all of it. Click the burst on the map for a smaller outage.</source>
<translation>管段 {id} 沿线有阀门，本方案隔离整条管段。在地图上点选爆管位置可缩小停水范围。</translation>
</message>
<message>
<source>Pipe {id} is in an island that was left out. Connect it, or choose connectivity only.</source>
<translation>管段 {id} 位于已略去的孤立区。请将其接入管网，或选择仅连通性。</translation>
</message>
<message>
<source>Pipe {id}: shut {names}. By connectivity alone, {length:,.0f} m of pipe is then dry.</source>
<translation>管段 {id}：关闭 {names}。仅按连通性计，将有 {length:,.0f} m 管道停水。</translation>
</message>
<message>
<source>Pipes</source>
<translation>管段</translation>
</message>
<message>
<source>Pipes are grouped by size, and by fields {names}.</source>
<translation>管段按管径和字段 {names} 分组。</translation>
</message>
<message>
<source>Pipes are grouped by size, and by the roughness that the model gives them.</source>
<translation>管段按管径和模型中的粗糙系数分组。</translation>
</message>
<message>
<source>Pipes are taken to fail as often as their forecast says.</source>
<translation>假定管段按其预测的频率失效。</translation>
</message>
<message>
<source>Pipes are taken to fail in proportion to their length.</source>
<translation>假定管段的失效频率与长度成正比。</translation>
</message>
<message>
<source>Pipes by diameter</source>
<translation>按管径统计</translation>
</message>
<message>
<source>Pipes by zone</source>
<translation>管段所属分区</translation>
</message>
<message>
<source>Pipes end at nodes that are in no layer given: {names}. They are taken as sources.</source>
<translation>管段的端点 {names} 不在所给的任何图层中，按水源处理。</translation>
</message>
<message>
<source>Pipes in a run that fail alike share a row. Its figures are those of the first one's segment.</source>
<translation>失效后果相同的连续管段合为一行，数值取第一条所在的区段。</translation>
</message>
<message>
<source>Pipes of like roughness. Unset, material and age.</source>
<translation>粗糙程度相近的管段。未设置时按管材和管龄。</translation>
</message>
<message>
<source>Pipes ranked for renewal</source>
<translation>管段改造排序</translation>
</message>
<message>
<source>Pipes that seem shut</source>
<translation>疑似关闭的管段</translation>
</message>
<message>
<source>Pipes to close</source>
<translation>应关闭的管段</translation>
</message>
<message>
<source>Pipes to search</source>
<translation>待排查管段</translation>
</message>
<message>
<source>Pipes {names} came out as rough as a pipe can be. Check their diameters, and look for a part-shut valve.</source>
<translation>管段 {names} 的粗糙程度已达上限。请检查其管径，并查看是否有半关的阀门。</translation>
</message>
<message>
<source>Pipes {names} each cost more than the whole budget, and were passed over.</source>
<translation>管段 {names} 的单条费用即超过全部预算，已跳过。</translation>
</message>
<message>
<source>Pipes {names} have no forecast, and take the network's mean rate.</source>
<translation>管段 {names} 没有预测结果，采用管网的平均爆管率。</translation>
</message>
<message>
<source>Pipes {names} have no length, and so no forecast.</source>
<translation>管段 {names} 没有长度，因此没有预测结果。</translation>
</message>
<message>
<source>Pipes {names} have no plausible year, and are taken to be of middling age.</source>
<translation>管段 {names} 没有合理的敷设年份，按中等管龄处理。</translation>
</message>
<message>
<source>Pipes {names} lack a length, a diameter or a price, and were set aside. Judge them separately.</source>
<translation>管道 {names} 缺少长度、管径或价格，已搁置。请另行判断。</translation>
</message>
<message>
<source>Pipes {names} lack a length, a diameter or a price. Fill it in.</source>
<translation>管段 {names} 缺少管长、管径或单价。请填写。</translation>
</message>
<message>
<source>Pipes {names} lack a score, so they have no risk and are not in the plan. Judge them separately.</source>
<translation>管段 {names} 缺少评分，因此没有风险值，也未列入计划。请单独判断。</translation>
</message>
<message>
<source>Pipes {names} lose up to {flow:.1f} L/s yet are classed as slight, because the published score weighs lost pressure above lost supply. Look at the demand lost as well.</source>
<translation>管段 {names} 的缺水量最多达 {flow:.1f} L/s，却被评为轻微，因为论文评分中压力损失的权重高于供水损失。请同时查看损失的用水量。</translation>
</message>
<message>
<source>Place link mains</source>
<translation>布置连通管</translation>
</message>
<message>
<source>Place loggers</source>
<translation>监测点布置</translation>
</message>
<message>
<source>Place of the burst</source>
<translation>爆管位置</translation>
</message>
<message>
<source>Place valves</source>
<translation>阀门布置</translation>
</message>
<message>
<source>Places PRVs, closes boundary pipes and resets existing PRVs, to lower pressure most. Pipes, tanks and pumps stay.
At each step of a day every customer keeps the service pressure, or what they have then today if that is lower, and the tanks recover.</source>
<translation>布置减压阀、关闭边界管段并重设现有减压阀，使压力降低最多。管段、水池和水泵不变。
在一天的每个时段，每个用户都保持服务压力，若现状该时段更低则保持现状，且水池能够恢复水位。</translation>
</message>
<message>
<source>Plan renewal</source>
<translation>制定改造计划</translation>
</message>
<message>
<source>Plausible</source>
<translation>可能</translation>
</message>
<message>
<source>Point</source>
<translation>点</translation>
</message>
<message>
<source>Points along pipes or at their ends. With none, the model's TCV links, or else a valve at each end of every pipe.</source>
<translation>位于管段沿线或端点的点要素。未给出时采用模型中的 TCV，否则假定每条管段两端各有一个阀门。</translation>
</message>
<message>
<source>Points named as in the flows. Not needed if meters are named after links and tanks.</source>
<translation>名称与流量表一致的点。若流量计已按连接段和水池命名，则不需要。</translation>
</message>
<message>
<source>Points named as in the readings. Not needed if sensors are named after junctions.</source>
<translation>名称与读数中一致的点要素。监测点以节点编号命名时无需提供。</translation>
</message>
<message>
<source>Points on the pipes, with a duty point in 'flow_lps' and 'head_m', or with 'power_kw'.</source>
<translation>管段上的点要素，以“flow_lps”和“head_m”给出工况点，或给出“power_kw”。</translation>
</message>
<message>
<source>Points on the pipes. They face away from the nearest source.</source>
<translation>管段上的点要素。方向为背离最近的水源。</translation>
</message>
<message>
<source>Points or a table with 'node', 'time', 'flow_lps', 'static_m', 'residual_m' and perhaps 'gauge'.</source>
<translation>点图层或表格，含“node”“time”“flow_lps”“static_m”“residual_m”，可另含“gauge”。</translation>
</message>
<message>
<source>Points such as hydrants. Unset, any junction.</source>
<translation>消火栓等点。不设置时，可为任何节点。</translation>
</message>
<message>
<source>Points that become junctions, with their attributes. Others are made as needed.</source>
<translation>作为节点沿用的点要素，保留其属性。其余节点按需生成。</translation>
</message>
<message>
<source>Points that become reservoirs of fixed head.</source>
<translation>作为固定水头水源的点要素。</translation>
</message>
<message>
<source>Points with 'elev_m', 'init_m', 'min_m', 'max_m' and 'diam_m'.</source>
<translation>含“elev_m”“init_m”“min_m”“max_m”和“diam_m”的点要素。</translation>
</message>
<message>
<source>Points with 'id' and 'head_m'.</source>
<translation>含“id”和“head_m”的点要素。</translation>
</message>
<message>
<source>Points with 'id', 'elev_m' and 'demand_lps'.</source>
<translation>含“id”“elev_m”和“demand_lps”的点要素。</translation>
</message>
<message>
<source>Points, each read at its nearest junction.</source>
<translation>点图层，各点对应最近的节点。</translation>
</message>
<message>
<source>Points, each served by the nearest pipe.</source>
<translation>点要素，各由最近的管段供水。</translation>
</message>
<message>
<source>Population</source>
<translation>种群规模</translation>
</message>
<message>
<source>Population {size}, {generations} generations, flows up to {flow:.1f} L/s.</source>
<translation>种群规模 {size}，进化 {generations} 代，流量上限 {flow:.1f} L/s。</translation>
</message>
<message>
<source>Possible places</source>
<translation>候选位置</translation>
</message>
<message>
<source>Power (kW)</source>
<translation>功率 (kW)</translation>
</message>
<message>
<source>Pressure (m)</source>
<translation>压力 (m)</translation>
</message>
<message>
<source>Pressure after (m)</source>
<translation>变化后压力 (m)</translation>
</message>
<message>
<source>Pressure after the works</source>
<translation>实施后的压力</translation>
</message>
<message>
<source>Pressure at the required flow (m)</source>
<translation>所需流量下的压力 (m)</translation>
</message>
<message>
<source>Pressure before (m)</source>
<translation>变化前压力 (m)</translation>
</message>
<message>
<source>Pressure falls at {count:,} customers' junctions, by up to {change:.1f} m at {id}.</source>
<translation>{count:,} 个用户节点压力降低，最多 {change:.1f} m（{id}）。</translation>
</message>
<message>
<source>Pressure is negative, down to {lowest:.1f} m, at {names}. Check elevations, diameters, demands and source heads.</source>
<translation>{names} 出现负压，最低 {lowest:.1f} m。请检查标高、管径、节点流量和水源水头。</translation>
</message>
<message>
<source>Pressure lost elsewhere</source>
<translation>非影响区压力降低</translation>
</message>
<message>
<source>Pressure management</source>
<translation>压力管理方案</translation>
</message>
<message>
<source>Pressure reducing valves</source>
<translation>减压阀</translation>
</message>
<message>
<source>Pressure restored</source>
<translation>压力已恢复</translation>
</message>
<message>
<source>Pressure rises at {count:,} customers' junctions, by up to {change:.1f} m at {id}.</source>
<translation>{count:,} 个用户节点压力升高，最多 {change:.1f} m（{id}）。</translation>
</message>
<message>
<source>Pressure without a fire (m)</source>
<translation>无火灾时的压力 (m)</translation>
</message>
<message>
<source>Pressure zones</source>
<translation>压力分区</translation>
</message>
<message>
<source>Pressures</source>
<translation>节点压力</translation>
</message>
<message>
<source>Pressures must hold on nine in ten models that could be the truth. Slower.</source>
<translation>压力须在十分之九的可能为真的模型上满足要求。较慢。</translation>
</message>
<message>
<source>Pressures through time</source>
<translation>压力时序</translation>
</message>
<message>
<source>Pressures will be checked once the errors are mended.</source>
<translation>错误修正后再检查压力。</translation>
</message>
<message>
<source>Price field</source>
<translation>单价字段</translation>
</message>
<message>
<source>Price of a kWh</source>
<translation>电价（每 kWh）</translation>
</message>
<message>
<source>Price of relining</source>
<translation>内衬价格</translation>
</message>
<message>
<source>Prices are from He and Yuan's formula, in yuan of 2012. Give your own for real costs.</source>
<translation>造价取自何忠华、袁一星的公式，为 2012 年的人民币价格。如需实际费用，请给出自己的单价。</translation>
</message>
<message>
<source>Priority</source>
<translation>优先序</translation>
</message>
<message>
<source>Problems</source>
<translation>问题</translation>
</message>
<message>
<source>Product of importance and load</source>
<translation>重要性与负荷比之积</translation>
</message>
<message>
<source>Project</source>
<translation>项目</translation>
</message>
<message>
<source>Project {number}</source>
<translation>项目 {number}</translation>
</message>
<message>
<source>Projects</source>
<translation>改造项目</translation>
</message>
<message>
<source>Projects, each by one of its pipes</source>
<translation>项目（各以其一根管道表示）</translation>
</message>
<message>
<source>Published</source>
<translation>论文方法</translation>
</message>
<message>
<source>Published score</source>
<translation>论文评分</translation>
</message>
<message>
<source>Published: importance to the power of load</source>
<translation>论文方法：重要性的负荷比次方</translation>
</message>
<message>
<source>Pump efficiency</source>
<translation>水泵效率</translation>
</message>
<message>
<source>Pump {id} is the likely cause. Give it a curve, and a control that stops it when its tank is full.</source>
<translation>水泵 {id} 可能是原因。请为其设置特性曲线，以及水池满时停泵的控制。</translation>
</message>
<message>
<source>Pumped</source>
<translation>泵站供水</translation>
</message>
<message>
<source>Pumped supply raises the heads of reservoirs, and there is none. Choose fixed heads.</source>
<translation>泵站供水需要调整水源水头，但管网中没有水源。请选择固定水头。</translation>
</message>
<message>
<source>Pumping energy (kW)</source>
<translation>泵站供水能量 (kW)</translation>
</message>
<message>
<source>Pumps</source>
<translation>水泵</translation>
</message>
<message>
<source>Quality codes of good readings</source>
<translation>有效数据的质量码</translation>
</message>
<message>
<source>Quiet period (days)</source>
<translation>平稳期（天）</translation>
</message>
<message>
<source>README.md</source>
<translation>docs/zh_CN.md</translation>
</message>
<message>
<source>Random seed</source>
<translation>随机种子</translation>
</message>
<message>
<source>Rank of loss</source>
<translation>损失排名</translation>
</message>
<message>
<source>Rank of weakness</source>
<translation>薄弱程度排名</translation>
</message>
<message>
<source>Rank pipes for renewal</source>
<translation>管段改造排序</translation>
</message>
<message>
<source>Ranks every junction as the place of one burst, by how well it explains the pressure loggers' readings, and outlines the area that the readings cannot rule out.
Give a reference period from before the burst if you can: errors in the model then cancel. The log and the report say when no burst is evident.</source>
<translation>按对压力监测数据的解释程度，对每个节点作为爆管位置的可能性排序，并圈出监测数据无法排除的范围。
请尽量给出爆管前的参照时段，以抵消模型误差。未见明显爆管时，日志和报告会说明。</translation>
</message>
<message>
<source>Ranks first the pipes that are both central to the flow and loaded beyond their economic flow (MPR-Pipe).
The ranking is hydraulic and knows nothing of condition. 'Plan renewal' adds consequence, age and breaks.</source>
<translation>将既处于水流枢纽、负荷又超过经济流量的管段排在前面（MPR-Pipe 算法）。
排序只依据水力条件，不涉及管道状况。“制定改造计划”会计入失效后果、管龄和爆管次数。</translation>
</message>
<message>
<source>Raw layers to renewal ranking</source>
<translation>从原始图层到改造排序</translation>
</message>
<message>
<source>Raw pipes</source>
<translation>原始管线</translation>
</message>
<message>
<source>Raw source</source>
<translation>原始水源</translation>
</message>
<message>
<source>Readings</source>
<translation>监测数据</translation>
</message>
<message>
<source>Recommended number of zones: {count}, at an annual cost of {cost:,.0f}.</source>
<translation>推荐的分区数：{count}，年费用为 {cost:,.0f}。</translation>
</message>
<message>
<source>Red and orange junctions are short of pressure. Dark, thick pipes run fast.</source>
<translation>红色和橙色节点压力不足。深色粗线管段流速高。</translation>
</message>
<message>
<source>Red diamonds must be mended, orange triangles checked, and blue dots were repaired.</source>
<translation>红色菱形须修正，橙色三角形须核查，蓝色圆点已修复。</translation>
</message>
<message>
<source>Redistribute demand</source>
<translation>节点流量重分配</translation>
</message>
<message>
<source>Reference readings</source>
<translation>参照时段数据</translation>
</message>
<message>
<source>Register and breaks to projects</source>
<translation>从台账和爆管记录到改造项目</translation>
</message>
<message>
<source>Regulating</source>
<translation>调节</translation>
</message>
<message>
<source>Relative speed</source>
<translation>相对转速</translation>
</message>
<message>
<source>Relief (m)</source>
<translation>高差 (m)</translation>
</message>
<message>
<source>Relief against the number of zones</source>
<translation>区内高差与分区数的关系</translation>
</message>
<message>
<source>Remove the others, or name the right one '{name}'.</source>
<translation>请删除其他列，或将正确的一列命名为“{name}”。</translation>
</message>
<message>
<source>Renew them in this order, after checking each against planned roadworks.</source>
<translation>请逐项与道路施工计划核对后，按此顺序改造。</translation>
</message>
<message>
<source>Renewal and consequence to a priority list</source>
<translation>从改造排序和失效后果到优先清单</translation>
</message>
<message>
<source>Renewal cost</source>
<translation>改造费用</translation>
</message>
<message>
<source>Renewal plan</source>
<translation>改造计划</translation>
</message>
<message>
<source>Renewal rank</source>
<translation>改造排名</translation>
</message>
<message>
<source>Renewal ranking</source>
<translation>改造排序</translation>
</message>
<message>
<source>Renewal score</source>
<translation>改造评分</translation>
</message>
<message>
<source>Repair time (hours)</source>
<translation>抢修时间（小时）</translation>
</message>
<message>
<source>Repaired</source>
<translation>已修复</translation>
</message>
<message>
<source>Repaired or noted</source>
<translation>已修复或提示</translation>
</message>
<message>
<source>Repairs begin at hour {hour:g}, from which the most water is drawn in {hours:g} hours. The score and the demand lost are for the peak.</source>
<translation>抢修自第 {hour:g} 小时开始，此后 {hours:g} 小时内的用水量最大。评分和损失的需水量按高峰计。</translation>
</message>
<message>
<source>Report</source>
<translation>报告</translation>
</message>
<message>
<source>Report: {name}</source>
<translation>报告：{name}</translation>
</message>
<message>
<source>Required flow (L/s)</source>
<translation>所需流量 (L/s)</translation>
</message>
<message>
<source>Required flow field of the hydrants</source>
<translation>消火栓的所需流量字段</translation>
</message>
<message>
<source>Required flow field of the junctions</source>
<translation>节点的所需流量字段</translation>
</message>
<message>
<source>Reservoir</source>
<translation>水库</translation>
</message>
<message>
<source>Reservoirs</source>
<translation>水源</translation>
</message>
<message>
<source>Reset existing PRVs</source>
<translation>重设现有减压阀</translation>
</message>
<message>
<source>Resolution (dpi)</source>
<translation>分辨率 (dpi)</translation>
</message>
<message>
<source>Respect existing boundaries</source>
<translation>保留现有边界</translation>
</message>
<message>
<source>Result '{result}' differs from layer '{layer}' of its network, in pipes {names}. The result was used. For the network as it is, choose that layer.</source>
<translation>结果“{result}”与其管网的图层“{layer}”不同，涉及管道 {names}。已使用该结果。如需使用现状管网，请选择该图层。</translation>
</message>
<message>
<source>Result layer</source>
<translation>结果图层</translation>
</message>
<message>
<source>Results that Mainstay added</source>
<translation>Mainstay 添加的结果</translation>
</message>
<message>
<source>Risk</source>
<translation>风险</translation>
</message>
<message>
<source>Risk class</source>
<translation>风险等级</translation>
</message>
<message>
<source>Risk removed (%)</source>
<translation>消除的风险 (%)</translation>
</message>
<message>
<source>Rivers, railways and land that no new main may cross.</source>
<translation>新干管不得穿越的河流、铁路和地块。</translation>
</message>
<message>
<source>Robust</source>
<translation>稳健设计</translation>
</message>
<message>
<source>Roughness</source>
<translation>粗糙系数</translation>
</message>
<message>
<source>Roughness before</source>
<translation>原粗糙系数</translation>
</message>
<message>
<source>Roughness field</source>
<translation>粗糙系数字段</translation>
</message>
<message>
<source>Roughness is Hazen-Williams C by material and by age in {year}. Pipes without a year ({count}) are taken as {age} years old.</source>
<translation>粗糙系数为按管材和 {year} 年时的管龄确定的海曾-威廉系数 C。没有年份的管段（{count} 条）按管龄 {age} 年计。</translation>
</message>
<message>
<source>Roughness is kept from {least:g} to {most:g}. Diameters, elevations, pump curves and patterns are taken as right, and demands as met in full.</source>
<translation>粗糙系数限定在 {least:g} 至 {most:g}。假定管径、高程、水泵曲线和用水模式正确，需水量全部得到满足。</translation>
</message>
<message>
<source>Roughness of new and relined pipe</source>
<translation>新管和内衬管的粗糙系数</translation>
</message>
<message>
<source>Roughness table</source>
<translation>粗糙系数表</translation>
</message>
<message>
<source>Row {row} of '{name}' could not be written: {cause} Choose a GeoPackage.</source>
<translation>无法写入“{name}”的第 {row} 行：{cause} 请改用 GeoPackage。</translation>
</message>
<message>
<source>Rows in the table</source>
<translation>表格行数</translation>
</message>
<message>
<source>Rows with the same id or source feature are one pipe, whose breaks they share by length.</source>
<translation>编号或源要素相同的行属于同一根管段，按长度分摊其爆管次数。</translation>
</message>
<message>
<source>Run 'Plan renewal' on this layer to turn the forecast into projects.</source>
<translation>对此图层运行“制定改造计划”，即可将预测转化为项目。</translation>
</message>
<message>
<source>Run every segment</source>
<translation>模拟每个关阀区</translation>
</message>
<message>
<source>Run in full, these links save nothing. Do not build them.</source>
<translation>完整计算表明这些连通管没有效益。请勿修建。</translation>
</message>
<message>
<source>Runs empty</source>
<translation>将放空</translation>
</message>
<message>
<source>Runs every failure in both. Slow.</source>
<translation>在两个管网中计算每种故障。很慢。</translation>
</message>
<message>
<source>Runs the network through its duration with EPANET, and maps pressures and flows at one hour.
Junctions that are cut off get no pressure. Flow is positive from a pipe's first node to its second.</source>
<translation>用 EPANET 模拟整个时段，并在地图上显示某一时刻的压力和流量。
断水的节点没有压力值。流量以管段起点流向终点为正。</translation>
</message>
<message>
<source>Runs through a repair follow Wagner's law. The sine law applies to the score.</source>
<translation>抢修过程的模拟采用 Wagner 公式。正弦公式用于评分。</translation>
</message>
<message>
<source>Say when and how well the model was calibrated.</source>
<translation>请说明模型校核的时间和精度。</translation>
</message>
<message>
<source>Score</source>
<translation>评分</translation>
</message>
<message>
<source>Score from flow elsewhere</source>
<translation>非影响区流量项</translation>
</message>
<message>
<source>Score from pressure elsewhere</source>
<translation>非影响区压力项</translation>
</message>
<message>
<source>Score from the outage</source>
<translation>影响区流量项</translation>
</message>
<message>
<source>Search all the plausible pipes, from the best fit outward. Pink triangles are sensors.</source>
<translation>请从最佳拟合处向外排查所有可能的管段。粉色三角形为监测点。</translation>
</message>
<message>
<source>Search all the plausible pipes, from the best junction outward.</source>
<translation>请从最佳节点向外排查所有可能的管段。</translation>
</message>
<message>
<source>Search area</source>
<translation>排查范围</translation>
</message>
<message>
<source>Section</source>
<translation>类别</translation>
</message>
<message>
<source>Sections that EPANET does not know were skipped: {names}.</source>
<translation>已跳过 EPANET 不识别的节：{names}。</translation>
</message>
<message>
<source>Seems shut</source>
<translation>疑似关闭</translation>
</message>
<message>
<source>Segment</source>
<translation>关阀区</translation>
</message>
<message>
<source>Segment of the loss</source>
<translation>损失所在的关阀区</translation>
</message>
<message>
<source>Segments</source>
<translation>关阀区</translation>
</message>
<message>
<source>Segments of several pipes, by length times loss: long enough to fail often, and costly each time. 'Place valves' says where to add some.</source>
<translation>由多根管段组成的关阀区，按长度乘以损失排序：既长到经常失效，每次代价又高。“阀门布置”会指出应在何处增设。</translation>
</message>
<message>
<source>Segments: {run} were run through the repair, {direct} cannot affect storage, and {estimated} were estimated.</source>
<translation>关阀区：{run} 个模拟了抢修全过程，{direct} 个不影响蓄水，{estimated} 个为估算。</translation>
</message>
<message>
<source>Select a layer of the network first.</source>
<translation>请先选中管网的一个图层。</translation>
</message>
<message>
<source>Send a crew to the leaks that still run, the largest first. Each has its search area in the layer.</source>
<translation>请派人排查仍在漏水之处，先大后小。图层中有各自的搜索范围。</translation>
</message>
<message>
<source>Sensor column</source>
<translation>监测点列</translation>
</message>
<message>
<source>Sensor height field</source>
<translation>监测点高度字段</translation>
</message>
<message>
<source>Sensor name field</source>
<translation>监测点名称字段</translation>
</message>
<message>
<source>Sensor noise (m)</source>
<translation>监测噪声 (m)</translation>
</message>
<message>
<source>Sensors</source>
<translation>监测点</translation>
</message>
<message>
<source>Sensors are read at their nearest junctions: {names}.</source>
<translation>监测点对应到最近的节点：{names}。</translation>
</message>
<message>
<source>Sensors held out</source>
<translation>留出的监测点</translation>
</message>
<message>
<source>Sensors {names} are off by over {gap:g} m at all times. Check their heights and their junctions' elevations, which were not changed.</source>
<translation>监测点 {names} 始终偏差超过 {gap:g} m。请检查其安装高度和所在节点的高程，高程未作修改。</translation>
</message>
<message>
<source>Sensors {names} have too few readings around the burst, and were left out.</source>
<translation>传感器 {names} 在爆管前后的读数太少，已排除。</translation>
</message>
<message>
<source>Service pressure</source>
<translation>最小服务水头</translation>
</message>
<message>
<source>Service pressure (m)</source>
<translation>最小服务水头 (m)</translation>
</message>
<message>
<source>Set 'Fire flow' to keep it.</source>
<translation>设置“消防流量”即可保持。</translation>
</message>
<message>
<source>Set '{parameter}'.</source>
<translation>请设置“{parameter}”。</translation>
</message>
<message>
<source>Sets a variant or a design beside today's network: what was added, removed and changed, and who gains and loses pressure.
Elements are matched by id. Fire flow and the loss from failures are compared on request.</source>
<translation>把方案或设计与现状管网对照：新增、删除和修改了什么，哪些用户压力升高或降低。
要素按编号匹配。可选择比较消防流量和故障损失。</translation>
</message>
<message>
<source>Setting (m, L/s or loss coefficient)</source>
<translation>设定值（m、L/s 或损失系数）</translation>
</message>
<message>
<source>Setting after (m)</source>
<translation>新设定值 (m)</translation>
</message>
<message>
<source>Setting before (m)</source>
<translation>原设定值 (m)</translation>
</message>
<message>
<source>Settings</source>
<translation>设置表</translation>
</message>
<message>
<source>Settings and assumptions</source>
<translation>设置与假定</translation>
</message>
<message>
<source>Settles a number such as 1,250 in a table.</source>
<translation>用于确定表中如 1,250 这样的数。</translation>
</message>
<message>
<source>Several layers could belong to '{layer}': {names}. Put each network in a group of its own.</source>
<translation>有多个图层可能属于“{layer}”：{names}。请将每个管网放入各自的图层组。</translation>
</message>
<message>
<source>Severe</source>
<translation>严重</translation>
</message>
<message>
<source>Severity</source>
<translation>严重程度</translation>
</message>
<message>
<source>Share of dissipated power (%)</source>
<translation>耗散功率占比 (%)</translation>
</message>
<message>
<source>Share of later breaks (%)</source>
<translation>占后续爆管的比例 (%)</translation>
</message>
<message>
<source>Share of length (%)</source>
<translation>管长占比 (%)</translation>
</message>
<message>
<source>Short link</source>
<translation>短连接</translation>
</message>
<message>
<source>Short of the service pressure: junctions {names}.</source>
<translation>低于最小服务水头：节点 {names}。</translation>
</message>
<message>
<source>Shut</source>
<translation>关闭时机</translation>
</message>
<message>
<source>Shut the blue valves. The grey ones are for when one sticks. The cross marks the burst.</source>
<translation>关闭蓝色阀门。某个阀门卡住时再关灰色阀门。叉号为爆管位置。</translation>
</message>
<message>
<source>Shut-off plan</source>
<translation>关阀方案</translation>
</message>
<message>
<source>Shut-off plan for pipe {id}</source>
<translation>管段 {id} 的关阀方案</translation>
</message>
<message>
<source>Shuts the valves around each pipe in turn, and finds the water that is not delivered during its repair, as tanks drain and controls act. The published score is given too.
The valves layer says how much worse things get if a valve fails to close. A scenario that does not balance has no score; it is never shown as zero.</source>
<translation>依次关闭每根管段周围的阀门，在水池放水、控制规则生效的条件下，求出抢修期间的缺供水量。同时给出论文的评分。
阀门图层给出某个阀门关不严时后果加重多少。不收敛的工况没有评分，绝不显示为零。</translation>
</message>
<message>
<source>Simplified Chinese</source>
<translation>简体中文</translation>
</message>
<message>
<source>Simulate</source>
<translation>水力模拟</translation>
</message>
<message>
<source>Simulate the upgraded network over several days, to see that its tanks still fill.</source>
<translation>请对升级后的管网模拟数日，确认水池仍能充满。</translation>
</message>
<message>
<source>Simulated exactly</source>
<translation>经精确模拟</translation>
</message>
<message>
<source>Simulations</source>
<translation>模拟次数</translation>
</message>
<message>
<source>Sine law (published)</source>
<translation>正弦关系（论文方法）</translation>
</message>
<message>
<source>Size each new valve for its range of flow, and set its outlet as listed.</source>
<translation>请按流量范围选定各新阀门的口径，并按表设定出口压力。</translation>
</message>
<message>
<source>Size pipes</source>
<translation>管径优化</translation>
</message>
<message>
<source>Sized pipes</source>
<translation>优化后的管段</translation>
</message>
<message>
<source>Sizing is limited to {limit:,} pipes. Size the network in parts.</source>
<translation>管径优化最多支持 {limit:,} 条管段。请分片进行。</translation>
</message>
<message>
<source>Slight</source>
<translation>较轻微</translation>
</message>
<message>
<source>Smaller ones are not reported.</source>
<translation>更小的漏损不予报告。</translation>
</message>
<message>
<source>Smaller zones join a neighbour, which may then exceed the relief.</source>
<translation>更小的分区并入相邻分区，后者可能因此超过允许高差。</translation>
</message>
<message>
<source>Snapping tolerance (m)</source>
<translation>捕捉容差 (m)</translation>
</message>
<message>
<source>Some customers lack the service pressure, as today. 'Upgrade pipes' mends that.</source>
<translation>与现状一样，部分用户达不到服务压力。可用“管段升级”解决。</translation>
</message>
<message>
<source>Some nodes have no coordinates, so new mains cannot be routed. Give every node its place.</source>
<translation>部分节点没有坐标，无法为新干管选线。请给出每个节点的位置。</translation>
</message>
<message>
<source>Some pipes are wider than any in the catalogue, and were given its highest price.</source>
<translation>部分管段的管径大于管径表中的最大值，已按表中最大管径的单价计。</translation>
</message>
<message>
<source>Some pipes have no diameter, so the network cannot be taken as built. Fill them in.</source>
<translation>部分管段没有管径，因此不能视为已建管网。请补全。</translation>
</message>
<message>
<source>Source feature</source>
<translation>来源要素</translation>
</message>
<message>
<source>Source head field</source>
<translation>水源水头字段</translation>
</message>
<message>
<source>Sources</source>
<translation>水源</translation>
</message>
<message>
<source>State</source>
<translation>状态</translation>
</message>
<message>
<source>State of the scenario</source>
<translation>工况状态</translation>
</message>
<message>
<source>Stations</source>
<translation>站点</translation>
</message>
<message>
<source>Stations are placed afresh, so existing pumps and valves become short plain pipes: {names}.</source>
<translation>站点全部重新布置，现有水泵和阀门改为很短的普通管段：{names}。</translation>
</message>
<message>
<source>Status</source>
<translation>启闭状态</translation>
</message>
<message>
<source>Still running</source>
<translation>仍在漏水</translation>
</message>
<message>
<source>Still short of pressure</source>
<translation>压力仍不足</translation>
</message>
<message>
<source>Stop editing layers {names} first.</source>
<translation>请先停止编辑图层 {names}。</translation>
</message>
<message>
<source>Streets</source>
<translation>道路</translation>
</message>
<message>
<source>Such as 2024-03-31 14:30, or hours. Earlier readings are then the reference.</source>
<translation>如 2024-03-31 14:30，或小时数。此前的读数作为参照。</translation>
</message>
<message>
<source>Such as PVC, PE, DI, CI or steel.</source>
<translation>如 PVC、PE、球墨铸铁、铸铁或钢。</translation>
</message>
<message>
<source>Sudden bursts were sought at {rate:g} false alarms a day, so chance alone could give {count:.0f} in these {days:.1f} days. Trust the strongest.</source>
<translation>按每天 {rate:g} 次误报搜索突发爆管，因此这 {days:.1f} 天中仅凭偶然就可能有 {count:.0f} 次。请以最强的为准。</translation>
</message>
<message>
<source>Sudden bursts, the strongest first</source>
<translation>突发爆管（按强度排序）</translation>
</message>
<message>
<source>Sudden bursts: {count}.</source>
<translation>突发爆管：{count} 次。</translation>
</message>
<message>
<source>Supply</source>
<translation>供水情况</translation>
</message>
<message>
<source>Supply at junctions</source>
<translation>节点供水情况</translation>
</message>
<message>
<source>Supply in pipes</source>
<translation>管段供水情况</translation>
</message>
<message>
<source>Surplus energy (kW)</source>
<translation>剩余能量 (kW)</translation>
</message>
<message>
<source>Survey flows</source>
<translation>校核用流量</translation>
</message>
<message>
<source>Survey readings</source>
<translation>校核用读数</translation>
</message>
<message>
<source>Suspect</source>
<translation>疑点</translation>
</message>
<message>
<source>TCV links are isolation valves</source>
<translation>TCV 作为隔离阀</translation>
</message>
<message>
<source>Table '{table}' has no column '{column}'; it has {names}. Rename one.</source>
<translation>表“{table}”没有“{column}”列；现有的列为 {names}。请重命名其中一列。</translation>
</message>
<message>
<source>Table '{table}' is ambiguous: columns {names} could each be the one to read.</source>
<translation>表“{table}”存在歧义：{names} 各列都可能是应读取的列。</translation>
</message>
<message>
<source>Table '{table}' is ambiguous: its diameters are in inches, so '{field}' may be for a foot or for a metre. Name the column 'cost_per_ft' or 'cost_per_m'.</source>
<translation>表“{table}”存在歧义：管径以英寸计，因此“{field}”可能是每英尺或每米的价格。请将该列命名为“cost_per_ft”或“cost_per_m”。</translation>
</message>
<message>
<source>Table of codes</source>
<translation>代码表</translation>
</message>
<message>
<source>Tag</source>
<translation>标签</translation>
</message>
<message>
<source>Take ends and lengths from the geometry</source>
<translation>端点和长度取自几何</translation>
</message>
<message>
<source>Tank levels</source>
<translation>水池水位</translation>
</message>
<message>
<source>Tank {tank} is empty after {hours:.1f} hours.</source>
<translation>水池 {tank} 在 {hours:.1f} 小时后放空。</translation>
</message>
<message>
<source>Tanks</source>
<translation>水池</translation>
</message>
<message>
<source>Test the weakest hydrants on site. One that limits itself needs a wider main or a loop; one that another junction limits needs more pressure there.</source>
<translation>请现场测试最弱的消火栓。受自身限制的需要加大管径或成环；受其他节点限制的需要提高该节点的压力。</translation>
</message>
<message>
<source>Thai</source>
<translation>泰文</translation>
</message>
<message>
<source>That is little better, and it may be worse elsewhere: measure at more places.</source>
<translation>改善很小，其他位置可能更差：请增加测点。</translation>
</message>
<message>
<source>That is no better than searching around the logger that fell most, {name}.</source>
<translation>这并不优于在压降最大的记录仪 {name} 周围搜索。</translation>
</message>
<message>
<source>That is too little to compare. Choose a variant or a design of the same network.</source>
<translation>这不足以比较。请选择同一管网的方案或设计。</translation>
</message>
<message>
<source>The CRS is in feet, but the elevations state no unit and were read in metres. Set 'Unit of the elevations'.</source>
<translation>坐标系以英尺为单位，但高程未注明单位，已按米读取。请设置“高程的单位”。</translation>
</message>
<message>
<source>The CRS {crs} is not true to scale here, so distances are measured on the ellipsoid.</source>
<translation>坐标系 {crs} 在此处有长度变形，因此距离按椭球面量算。</translation>
</message>
<message>
<source>The DEM declares no unit, and is read in {unit}.</source>
<translation>DEM 未声明单位，按 {unit} 读取。</translation>
</message>
<message>
<source>The DEM is read in {unit}, as it declares.</source>
<translation>DEM 按其声明的 {unit} 读取。</translation>
</message>
<message>
<source>The adjusted model still misses sensors {names} by over {gap:g} m. Check its valves and pumps there.</source>
<translation>校正后的模型与监测点 {names} 仍相差 {gap:g} m 以上。请检查模型在该处的阀门和水泵。</translation>
</message>
<message>
<source>The area allows for the uncertainty that the calibration left.</source>
<translation>该范围已计入校核后剩余的不确定性。</translation>
</message>
<message>
<source>The best fit is a burst of {flow:.2f} L/s at junction {id}. Plausible junctions: {count}, on {km:.2f} km of pipe.</source>
<translation>最佳拟合为节点 {id} 处 {flow:.2f} L/s 的爆管。可能的节点共 {count} 个，涉及管长 {km:.2f} km。</translation>
</message>
<message>
<source>The best junctions</source>
<translation>最可能的节点</translation>
</message>
<message>
<source>The breaks have '{one}', and the pipes '{other}'. Check 'Pipe id field' and 'Pipe of the break'.</source>
<translation>爆管记录中是“{one}”，管道中是“{other}”。请检查“管道编号字段”和“爆管所在管道”。</translation>
</message>
<message>
<source>The budget buys nothing. Raise it, or check the prices.</source>
<translation>预算不够改造任何管段。请提高预算，或检查价格。</translation>
</message>
<message>
<source>The budget buys the blue pipes. Dark ones would come next.</source>
<translation>蓝色管段在预算之内。深色管段排在其后。</translation>
</message>
<message>
<source>The burst time must lie within the readings of {file}. Correct it.</source>
<translation>爆管时间必须在 {file} 的读数时段之内。请更正。</translation>
</message>
<message>
<source>The calibrated model is WORSE than the old one on measurements that were held out. Do not use it: check the sensors' places, heights and clocks, and the model's elevations.</source>
<translation>在留出的测量值上，校核后的模型比原模型更差。请勿使用：检查监测点的位置、高度和时钟，以及模型的高程。</translation>
</message>
<message>
<source>The calibrated model still misses sensors {names} by over {gap:g} m, and may be worse than the old one around them. Check the valves, pumps and patterns there.</source>
<translation>校核后的模型在监测点 {names} 处仍偏差超过 {gap:g} m，其附近可能比原模型更差。请检查该处的阀门、水泵和用水模式。</translation>
</message>
<message>
<source>The catalogue's widest pipe is {size:g} mm. Are its diameters in mm?</source>
<translation>管径表中的最大管径为 {size:g} mm。其管径单位是 mm 吗？</translation>
</message>
<message>
<source>The change in pressure, measured and fitted</source>
<translation>压力变化的实测值与拟合值</translation>
</message>
<message>
<source>The cheapest</source>
<translation>造价最低</translation>
</message>
<message>
<source>The cheapest if built, else the knee</source>
<translation>已建管网取最便宜，否则取拐点</translation>
</message>
<message>
<source>The comma in '{value}' may mark decimals or thousands. Use a decimal point.</source>
<translation>“{value}”中的逗号可能是小数点，也可能是千位分隔符。请使用小数点。</translation>
</message>
<message>
<source>The computer ran out of memory. Shorten the run, or analyse the network in parts.</source>
<translation>计算机内存不足。请缩短模拟时长，或分片分析管网。</translation>
</message>
<message>
<source>The coordinates do not fit the CRS {crs}. Assign the right one.</source>
<translation>坐标与坐标系 {crs} 不符。请指定正确的坐标系。</translation>
</message>
<message>
<source>The cost of renewing a metre, in place of the catalogue.</source>
<translation>每米改造费用，用以替代管径表。</translation>
</message>
<message>
<source>The darker a junction, the less sure its head at the peak. Black pipes seem shut.</source>
<translation>节点颜色越深，其高峰时水头越不确定。黑色管段疑似关闭。</translation>
</message>
<message>
<source>The darker and thicker a pipe, the more its failure costs the customers.</source>
<translation>管段颜色越深、线越粗，其失效对用户的影响越大。</translation>
</message>
<message>
<source>The darker and thicker a pipe, the more often it is expected to break.</source>
<translation>管段颜色越深、线越粗，预计爆管越频繁。</translation>
</message>
<message>
<source>The darker and thicker a pipe, the wider it is in the design.</source>
<translation>管段颜色越深、线越粗，方案中的管径越大。</translation>
</message>
<message>
<source>The date is ambiguous: the day or the month may come first. Set 'Order of dates'.</source>
<translation>日期有歧义：日和月都可能在前。请设置“日期顺序”。</translation>
</message>
<message>
<source>The dearest pipes</source>
<translation>造价最高的管段</translation>
</message>
<message>
<source>The default pattern '{name}' is not defined, so demands without a pattern are constant.</source>
<translation>默认模式“{name}”未定义，因此没有模式的节点流量保持恒定。</translation>
</message>
<message>
<source>The design is a steady state at the design hour, and is checked at the night hour too. Stations hold their outlet's head at any flow, and closed boundary pipes cost nothing.</source>
<translation>方案为设计时段的稳态，并按夜间时段校核。各站在任何流量下都保持出口水头，关闭的边界管段不计费用。</translation>
</message>
<message>
<source>The design is for hour {hour:g}, and does NOT meet its limits over the whole run.</source>
<translation>该方案针对第 {hour:g} 小时，在整个模拟时段内并不满足约束。</translation>
</message>
<message>
<source>The design needs every reservoir's head changed by {lift:+.2f} m. The INP output has that head; the input layer does not.</source>
<translation>该方案要求各水源的水头改变 {lift:+.2f} m。输出的 INP 文件已采用该水头，输入图层未改动。</translation>
</message>
<message>
<source>The design that was applied changes no pipe. Designs found: {count}.</source>
<translation>所采用的方案不改变任何管段。找到的方案数：{count}。</translation>
</message>
<message>
<source>The design was tried on {count} drawn models. On none does a customer newly lack over {gap:g} m.</source>
<translation>已在 {count} 个抽样模型上检验该设计。没有任何模型出现用户新增超过 {gap:g} m 的压力不足。</translation>
</message>
<message>
<source>The design was tried on {count} drawn models. On {failed} of them some customers, {most} at most, newly lack over {gap:g} m.</source>
<translation>方案已在 {count} 个抽样模型上试算，其中 {failed} 个出现用户新缺压超过 {gap:g} m，最多 {most} 个用户。</translation>
</message>
<message>
<source>The drawing is a schematic, whose lines do not follow the pipes' lengths.</source>
<translation>该图是示意图，其线条与管长不符。</translation>
</message>
<message>
<source>The drawing is too loose to give lengths, so those of the links, and their costs, are only a rough guide.</source>
<translation>图形过于粗略，无法给出长度，因此连通管的长度和造价仅供参考。</translation>
</message>
<message>
<source>The economic velocity of pipes {names} is not between 0 and 20 m/s. Correct the table or the field.</source>
<translation>管段 {names} 的经济流速不在 0 至 20 m/s 之间。请更正表或字段。</translation>
</message>
<message>
<source>The ending of the name sets the format. With no name, the layout is opened.</source>
<translation>格式由文件扩展名决定。不填文件名则直接打开布局。</translation>
</message>
<message>
<source>The ends of {names} lie off their nodes, and were joined to the nearest within a tenth of the line's length, as Gusnet does.</source>
<translation>{names} 的端点偏离节点，已按 Gusnet 的做法连接到线长十分之一范围内最近的节点。</translation>
</message>
<message>
<source>The fall begins {minutes:+g} minutes from the time given.</source>
<translation>压降的开始时间与给定时间相差 {minutes:+g} 分钟。</translation>
</message>
<message>
<source>The fields hold {sum:g} {unit}, more than the total demand. Raise the total, or leave it out.</source>
<translation>各字段合计 {sum:g} {unit}，超过总用水量。请增大总用水量，或不填。</translation>
</message>
<message>
<source>The fields of both are always written.</source>
<translation>两者的字段始终都会写出。</translation>
</message>
<message>
<source>The file gives no Units, so it was read in GPM and feet, as EPANET does.</source>
<translation>文件未给出 Units，已与 EPANET 一样按 GPM 和英尺读取。</translation>
</message>
<message>
<source>The filter '{text}' does not work on layer '{layer}'. Check its spelling and fields.</source>
<translation>筛选条件“{text}”不适用于图层“{layer}”。请检查拼写和字段。</translation>
</message>
<message>
<source>The filter keeps {count} of the {total} features of '{layer}'.</source>
<translation>筛选后保留“{layer}”的 {total} 个要素中的 {count} 个。</translation>
</message>
<message>
<source>The first network is dashed.</source>
<translation>虚线为第一个管网。</translation>
</message>
<message>
<source>The first pipes</source>
<translation>排名靠前的管段</translation>
</message>
<message>
<source>The first year is after the last. Correct one of them.</source>
<translation>起始年份晚于结束年份。请更正其一。</translation>
</message>
<message>
<source>The first {count} of {total:,} rows. The layer has them all.</source>
<translation>共 {total:,} 行，此处为前 {count} 行。全部内容见图层。</translation>
</message>
<message>
<source>The first {count} of {total:,}.</source>
<translation>共 {total:,} 项，此处为前 {count} 项。</translation>
</message>
<message>
<source>The first {during:g} minutes of the burst were set against the {before:g} before it. The noise and the alarm's threshold were learnt from {hours:,.0f} hours of earlier readings, of which {share:.1%} would raise an alarm.</source>
<translation>将爆管的前 {during:g} 分钟与其之前的 {before:g} 分钟对比。噪声和报警阈值由此前 {hours:,.0f} 小时的读数学得，其中 {share:.1%} 会触发报警。</translation>
</message>
<message>
<source>The fitted flow is at its limit of {flow:.1f} L/s. Check the readings, or raise the limit.</source>
<translation>拟合流量已达上限 {flow:.1f} L/s。请检查读数，或提高上限。</translation>
</message>
<message>
<source>The front</source>
<translation>Pareto 前沿</translation>
</message>
<message>
<source>The front has designs 1 to {count}. Choose one of them.</source>
<translation>前沿上的方案序号为 1 至 {count}。请从中选择。</translation>
</message>
<message>
<source>The furthest from their required flow</source>
<translation>与所需流量相差最多的节点</translation>
</message>
<message>
<source>The gain of them all is from running every failure again. Each link's share of it is from its trials on the outages that it helps.</source>
<translation>总效益来自对每种故障的重新计算。各连通管的份额来自其在相关停水情形中的试算。</translation>
</message>
<message>
<source>The greatest changes</source>
<translation>最大的变化</translation>
</message>
<message>
<source>The hardest to place</source>
<translation>最难定位的管段</translation>
</message>
<message>
<source>The highest junctions</source>
<translation>最高的节点</translation>
</message>
<message>
<source>The id {id} is used twice. Give each its own id.</source>
<translation>编号 {id} 重复。请使每个编号唯一。</translation>
</message>
<message>
<source>The install failed: {cause}</source>
<translation>安装失败：{cause}</translation>
</message>
<message>
<source>The intact network is unbalanced during the repair. Run 'Simulate' to find where, or set the repair time to 0.</source>
<translation>完好管网在抢修期间不收敛。请运行“水力模拟”查找位置，或将抢修时间设为 0。</translation>
</message>
<message>
<source>The intact network is unbalanced under pressure-driven demand. Run 'Simulate' to find where, or choose connectivity only.</source>
<translation>完好管网在压力驱动模式下平差不收敛。请运行“水力模拟”查找位置，或选择仅连通性。</translation>
</message>
<message>
<source>The knee is where more money begins to buy little.</source>
<translation>拐点之后，继续增加投资的收益很小。</translation>
</message>
<message>
<source>The knee of the front</source>
<translation>前沿的拐点</translation>
</message>
<message>
<source>The largest zones</source>
<translation>最大的分区</translation>
</message>
<message>
<source>The last year should have {breaks} breaks, between {low} and {high}, against {nothing} with no renewal.</source>
<translation>最后一年预计爆管 {breaks} 次，介于 {low} 与 {high} 之间；不更新则为 {nothing} 次。</translation>
</message>
<message>
<source>The layers name patterns ({names}) but do not hold their values, so those demands and heads are constant. Give a settings table to use them.</source>
<translation>图层引用了时变模式（{names}）但不含其系数，因此相应的节点流量和水头保持恒定。如需使用，请给出设置表。</translation>
</message>
<message>
<source>The layers were read by Mainstay's field names, in m, mm and L/s.</source>
<translation>图层按 Mainstay 的字段名读取，单位为 m、mm 和 L/s。</translation>
</message>
<message>
<source>The layers were read by the field names of {schema}, in {units}.</source>
<translation>图层按 {schema} 的字段名读取，单位为 {units}。</translation>
</message>
<message>
<source>The leak is faint beside the others in the record, and may be misplaced.</source>
<translation>与记录中的其他漏损相比，该漏损信号微弱，定位可能有误。</translation>
</message>
<message>
<source>The leakage ([LEAKAGE]) of pipe {id}</source>
<translation>管段 {id} 的漏损（[LEAKAGE]）</translation>
</message>
<message>
<source>The least certain heads</source>
<translation>最不确定的水头</translation>
</message>
<message>
<source>The legend and the text keep the units of the result. Run it again to change them.</source>
<translation>图例和文字沿用结果的单位。如需更改，请重新运行。</translation>
</message>
<message>
<source>The levels of tanks {names} are not given, so the model's own are used. Small leaks will be missed.</source>
<translation>未提供水池 {names} 的水位，因此使用模型自身的水位。小的漏损将被漏掉。</translation>
</message>
<message>
<source>The links serve no customers of their own, and are taken to fail as often as the average pipe.</source>
<translation>连通管本身不接用户，其故障频率按平均管道计。</translation>
</message>
<message>
<source>The loggers' clocks agree within half a step, as far as the readings show.</source>
<translation>就读数所见，各记录仪的时钟相差不超过半个步长。</translation>
</message>
<message>
<source>The loggers' clocks differ, and were set alike. Minutes late: {names}.</source>
<translation>各记录仪的时钟不一致，已对齐。滞后分钟数：{names}。</translation>
</message>
<message>
<source>The loss expected from a year's failures goes from {before} to {after} {unit}.</source>
<translation>一年内故障的预期损失由 {before} 变为 {after} {unit}。</translation>
</message>
<message>
<source>The loss from an average failure goes from {before} to {after} {unit}.</source>
<translation>平均每次故障的损失由 {before} 变为 {after} {unit}。</translation>
</message>
<message>
<source>The lowest pressures</source>
<translation>压力最低的节点</translation>
</message>
<message>
<source>The meters enclose no district, so they cannot tell the burst's flow. Meter every inlet and tank of one.</source>
<translation>流量计没有围成任何区域，因此无法给出爆管流量。请计量某一区域的全部进水口和水池。</translation>
</message>
<message>
<source>The meters read {ratio:.1f} times what the model gives. Set the unit of the flows, or check the model's demands.</source>
<translation>流量计读数是模型值的 {ratio:.1f} 倍。请设置流量单位，或检查模型的用水量。</translation>
</message>
<message>
<source>The model has no demand pattern, so night and peak are not seen. Give the demands a pattern.</source>
<translation>模型没有用水模式，无法反映夜间和高峰。请为需水量设置用水模式。</translation>
</message>
<message>
<source>The model has no water there, or is unbalanced with this flow. Check the hydrant, or remove the test.</source>
<translation>模型在该处无水，或在此流量下不收敛。请检查该消火栓，或删除此试验。</translation>
</message>
<message>
<source>The model is adjusted to the first {days} days, and leaks that were running then are taken as usual.</source>
<translation>模型按最初 {days} 天校正，当时已存在的漏损视为正常情况。</translation>
</message>
<message>
<source>The model is broken: customers have negative pressure, down to {pressure:,.1f} m at hour {hour:g}, at {names}.</source>
<translation>模型有误：用户处出现负压，第 {hour:g} 小时低至 {pressure:,.1f} m，位于 {names}。</translation>
</message>
<message>
<source>The model is broken: pressure reaches {pressure:,.0f} m at hour {hour:g}, at {names}.</source>
<translation>模型有误：第 {hour:g} 小时压力高达 {pressure:,.0f} m，位于 {names}。</translation>
</message>
<message>
<source>The model is broken: reservoir {id} takes in {flow:,.1f} L/s, and customers draw only {drawn:,.1f} L/s.</source>
<translation>模型有误：水库 {id} 流入 {flow:,.1f} L/s，而用户仅用水 {drawn:,.1f} L/s。</translation>
</message>
<message>
<source>The model is declared to be calibrated: {note}</source>
<translation>模型已声明经过校核：{note}</translation>
</message>
<message>
<source>The model is in doubt: tanks {names} are dry at hour {hour:g}. Check the pumps and controls that fill them, and the demands.</source>
<translation>模型存疑：水池 {names} 在第 {hour:g} 小时放空。请检查为其供水的水泵和控制，以及需水量。</translation>
</message>
<message>
<source>The model is in doubt: the level in tanks {names} never moves. Check their pipes, diameters and elevations.</source>
<translation>模型存疑：水池 {names} 的水位始终不变。请检查其连接管、直径和高程。</translation>
</message>
<message>
<source>The model is not calibrated.</source>
<translation>模型未经校核。</translation>
</message>
<message>
<source>The model is pressure driven, so the fitted flow is what would escape at full pressure.</source>
<translation>模型为压力驱动，因此拟合流量是压力充足时的漏失流量。</translation>
</message>
<message>
<source>The model runs for {hours:g} hours, and later days may ask more. Set the duration to cover them.</source>
<translation>模型共运行 {hours:g} 小时，之后几天的要求可能更高。请设置历时以涵盖它们。</translation>
</message>
<message>
<source>The model was calibrated on {date}, with too few measurements to test it.</source>
<translation>模型于 {date} 校核，但测量值太少，无法检验。</translation>
</message>
<message>
<source>The model was calibrated on {date}: it misses by {after:.2f} m where measurements were held out, against {before:.2f} m before.</source>
<translation>模型于 {date} 校核：在留出的测量值上偏差 {after:.2f} m，校核前为 {before:.2f} m。</translation>
</message>
<message>
<source>The model's duration is 0 but its demands have patterns, so it is run through their {hours:g} hours. Set the hour to 0 for its own single state.</source>
<translation>模型的历时为 0，但需水量带有变化模式，因此按模式的 {hours:g} 小时运行。如需模型自身的单一工况，请将时刻设为 0。</translation>
</message>
<message>
<source>The model's patterns differ from day to day, and {file} is taken to begin on its first day. Set the model's start date if that is wrong.</source>
<translation>模型的用水模式逐日不同，假定 {file} 从模型的第一天开始。如有误，请设置模型的起始日期。</translation>
</message>
<message>
<source>The model's {count} TCV links are not taken as isolation valves.</source>
<translation>模型中的 {count} 个 TCV 不作为隔离阀。</translation>
</message>
<message>
<source>The model's {count} TCV links are taken as isolation valves.</source>
<translation>模型中的 {count} 个 TCV 作为隔离阀。</translation>
</message>
<message>
<source>The most demand lost</source>
<translation>损失水量最大的关阀区</translation>
</message>
<message>
<source>The most to add.</source>
<translation>最多新增的数量。</translation>
</message>
<message>
<source>The network has more than the limit of {limit:,} junctions. Analyse it in parts.</source>
<translation>管网的节点数超过上限 {limit:,}。请分片分析。</translation>
</message>
<message>
<source>The network has more than the limit of {limit:,} links. Analyse it in parts.</source>
<translation>管网的管段超过 {limit:,} 条的上限。请分片分析。</translation>
</message>
<message>
<source>The network has no CRS, so its coordinates are taken as metres.</source>
<translation>管网没有坐标系，其坐标按米处理。</translation>
</message>
<message>
<source>The network has no demands, so the water lost is unknown. Outages are ranked by their customers if any are given, and else by their length of pipe.</source>
<translation>管网没有用水量，因此缺供水量未知。如提供了用户，则按用户数对停水排序，否则按管长排序。</translation>
</message>
<message>
<source>The network has no junctions or no pipes. Check the layers, and any filter or selection on them.</source>
<translation>管网没有节点或没有管段。请检查图层及其筛选条件和选择集。</translation>
</message>
<message>
<source>The network has no source. Add a reservoirs layer with 'id' and 'head_m', or a tanks layer.</source>
<translation>管网没有水源。请添加含“id”和“head_m”的水源图层，或水池图层。</translation>
</message>
<message>
<source>The network is built</source>
<translation>管网已建成</translation>
</message>
<message>
<source>The network is new, so there is no fire flow to compare with. Ask one of every junction.</source>
<translation>管网为新建，没有可供比较的消防流量。请要求每个节点均满足。</translation>
</message>
<message>
<source>The network is saved in {file}.</source>
<translation>管网已保存到 {file}。</translation>
</message>
<message>
<source>The network is unbalanced at hour {hours}. Run 'Simulate' to find where.</source>
<translation>管网在第 {hours} 小时平差不收敛。请运行“水力模拟”查找位置。</translation>
</message>
<message>
<source>The network is unbalanced at hour {hours}: flow keeps changing in {links}. Check the pumps, valves and controls there, or raise the option 'trials'.</source>
<translation>管网在第 {hours} 小时平差不收敛：{links} 的流量持续变化。请检查该处的水泵、阀门和控制规则，或增大选项“trials”。</translation>
</message>
<message>
<source>The network is unbalanced at these times. Run 'Simulate' to find where.</source>
<translation>管网在这些时刻不收敛。请运行“水力模拟”查找位置。</translation>
</message>
<message>
<source>The network is unbalanced at this demand. Lower the demand factor, or run 'Simulate' to find where.</source>
<translation>管网在此用水量下不收敛。请降低用水量系数，或运行“水力模拟”查找位置。</translation>
</message>
<message>
<source>The network is unbalanced from {hours:.1f} hours into the outage.</source>
<translation>停水 {hours:.1f} 小时起，管网水力不平衡。</translation>
</message>
<message>
<source>The network is unbalanced on a later day, so tanks were followed no further.</source>
<translation>管网在之后某天水力不平衡，因此未继续跟踪水池。</translation>
</message>
<message>
<source>The network is unbalanced on later days, so the water age is unknown.</source>
<translation>管网在后几日不收敛，因此水龄未知。</translation>
</message>
<message>
<source>The network is unbalanced with every burst tried. Check the readings' unit, and run 'Simulate'.</source>
<translation>对所有试算的爆管，管网平差均不收敛。请检查读数的单位，并运行“水力模拟”。</translation>
</message>
<message>
<source>The network is unbalanced with this outage, so pressures elsewhere are unknown. The valves and the area without water still hold.</source>
<translation>此停水工况下管网平差不收敛，其他区域的压力未知。应关阀门和停水范围仍然有效。</translation>
</message>
<message>
<source>The network's record of its calibration is damaged. Calibrate it again.</source>
<translation>管网的校核记录已损坏。请重新校核。</translation>
</message>
<message>
<source>The networks also differ in their settings: {names}.</source>
<translation>两个管网的设置也不同：{names}。</translation>
</message>
<message>
<source>The networks have little in common: {count:,} of the first one's {total:,} junctions are in the other, with the same id and the same place or elevation.</source>
<translation>两个管网的共同之处很少：第一个管网的 {total:,} 个节点中，有 {count:,} 个以相同编号及相同位置或高程出现在另一管网中。</translation>
</message>
<message>
<source>The only design found leaves junctions without demand at a negative pressure. 'Check network' shows which.</source>
<translation>找到的唯一方案使一些无用水量的节点出现负压。“检查管网”可显示其位置。</translation>
</message>
<message>
<source>The option '{name}' must be above zero. Correct it.</source>
<translation>选项“{name}”必须大于零。请更正。</translation>
</message>
<message>
<source>The option '{option}' names {names}, which the network lacks. Correct the ids.</source>
<translation>选项“{option}”中的 {names} 不在管网中。请更正编号。</translation>
</message>
<message>
<source>The orange pipes are those of this page.</source>
<translation>橙色管段为本页所述管段。</translation>
</message>
<message>
<source>The other network's pipes</source>
<translation>另一管网的管道</translation>
</message>
<message>
<source>The other network: {message}</source>
<translation>另一管网：{message}</translation>
</message>
<message>
<source>The other points come from a shorter search, and may overstate the number of zones a little.</source>
<translation>其余各点来自较短的搜索，分区数可能略偏多。</translation>
</message>
<message>
<source>The other {money:,.0f} is left unspent: nothing more is worth doing.</source>
<translation>其余 {money:,.0f} 未使用：没有更多值得做的工程。</translation>
</message>
<message>
<source>The outage empties no tank within {hours:g} hours.</source>
<translation>此次停水在 {hours:g} 小时内不会放空任何水池。</translation>
</message>
<message>
<source>The packages could not be downloaded. Check the network connection and any proxy.</source>
<translation>无法下载软件包。请检查网络连接和代理设置。</translation>
</message>
<message>
<source>The pipes cost {cost:,.0f} in the design that was applied, number {design} of {count}. The cheapest design costs {least:,.0f}.</source>
<translation>采用 {count} 个方案中的第 {design} 个，管道造价为 {cost:,.0f}。最便宜的方案为 {least:,.0f}。</translation>
</message>
<message>
<source>The pipes do not say how much water their failure loses, so the plan goes by breaks alone. Run 'Failure consequence' to weigh them.</source>
<translation>管段没有失效缺供水量，因此计划仅按爆管次数安排。请运行“失效后果评价”以计入后果。</translation>
</message>
<message>
<source>The pipes have no forecast. Run 'Forecast breaks' on them first.</source>
<translation>管段没有预测结果。请先对其运行“爆管预测”。</translation>
</message>
<message>
<source>The pipes most likely to break</source>
<translation>最可能爆管的管段</translation>
</message>
<message>
<source>The poorest fits</source>
<translation>拟合最差的监测点</translation>
</message>
<message>
<source>The positional control valve (PCV) {id}</source>
<translation>开度控制阀 (PCV) {id}</translation>
</message>
<message>
<source>The pressure fell by {measured:.1f} m, where the model's falls by {modelled:.1f} m. Check the flow's unit and state it, as in 'flow_gpm'; or check the diameters there.</source>
<translation>实测压降为 {measured:.1f} m，而模型为 {modelled:.1f} m。请检查流量单位并按“flow_gpm”的形式注明，或检查该处管径。</translation>
</message>
<message>
<source>The pressures changed, but the meters show no more water drawn. Look for a valve that was moved, or a logger that drifts.</source>
<translation>压力发生了变化，但流量计未显示用水增加。请查找被动过的阀门或漂移的监测点。</translation>
</message>
<message>
<source>The project's variable {name} is not a number of 0 or more. Correct it.</source>
<translation>工程变量 {name} 不是大于等于 0 的数。请更正。</translation>
</message>
<message>
<source>The published method depends on the order of the rows.</source>
<translation>论文方法的结果与行的顺序有关。</translation>
</message>
<message>
<source>The published score overflows for {names} and was capped. Check their diameters, or use the product.</source>
<translation>{names} 的论文评分溢出，已截断。请检查其管径，或改用乘积评分。</translation>
</message>
<message>
<source>The quiet period fits much better with pipes {names} shut, so they were taken as shut. Look for a closed valve there, or along the same main.</source>
<translation>关闭管段 {names} 后，平稳期的拟合明显改善，因此按关闭处理。请检查该处或同一干管沿线是否有阀门关闭。</translation>
</message>
<message>
<source>The ranking is hydraulic: it finds pipes that are both central and heavily loaded. It knows nothing of their condition.</source>
<translation>排序只依据水力条件：找出既处于枢纽位置又负荷较重的管段，不涉及管道状况。</translation>
</message>
<message>
<source>The readings fit better if logger {name} has drifted, which would put the burst at junction {id}. Check the logger.</source>
<translation>若监测点 {name} 已漂移，则拟合更好，爆管将位于节点 {id}。请检查该监测点。</translation>
</message>
<message>
<source>The readings run to hour {hour:g} of the model, past the limit of {limit:,} time steps. Shorten them, give the time of the burst, or check the time column.</source>
<translation>监测数据延续到模型第 {hour:g} 小时，超过 {limit:,} 个时间步的上限。请缩短数据、给出爆管时间，或检查时间列。</translation>
</message>
<message>
<source>The recommended design reaches {pressure:.0f} m. Set a highest pressure to rule that out.</source>
<translation>推荐方案的压力高达 {pressure:.0f} m。如需避免，请设置最高压力。</translation>
</message>
<message>
<source>The record is too short for more than sudden bursts. Slower leaks were not sought.</source>
<translation>记录太短，只能搜索突发爆管。未搜索较缓慢的漏损。</translation>
</message>
<message>
<source>The record of calibration in {file} is damaged, and was left out.</source>
<translation>{file} 中的校核记录已损坏，未予读取。</translation>
</message>
<message>
<source>The record's first days, in which no leak began.</source>
<translation>记录的最初几天，其间没有新的漏损。</translation>
</message>
<message>
<source>The records are too few or too short to test the forecast on.</source>
<translation>记录太少或太短，无法检验预测。</translation>
</message>
<message>
<source>The records end {share:.0%} of the way through {year}.</source>
<translation>记录结束于 {year} 年的 {share:.0%} 处。</translation>
</message>
<message>
<source>The records seem complete only from {year}, and earlier ones were left out. Set the first year if that is wrong.</source>
<translation>记录似乎自 {year} 年起才完整，更早的已略去。如不符合实际，请设置起始年份。</translation>
</message>
<message>
<source>The residual pressure is above the static. Check the two, which may have been swapped.</source>
<translation>剩余压力高于静压。请检查两者是否写反。</translation>
</message>
<message>
<source>The residual pressure is negative. Correct it.</source>
<translation>剩余压力为负。请更正。</translation>
</message>
<message>
<source>The rest</source>
<translation>其余</translation>
</message>
<message>
<source>The rest of the network can be chosen under the advanced parameters.</source>
<translation>管网的其余图层可在高级参数中选择。</translation>
</message>
<message>
<source>The result layer has nothing to draw. Choose another.</source>
<translation>结果图层没有可绘制的内容。请另选图层。</translation>
</message>
<message>
<source>The rows of section 'calibration' in {name} are damaged. Delete them, and calibrate again.</source>
<translation>{name} 中“calibration”部分的行已损坏。请删除后重新校核。</translation>
</message>
<message>
<source>The run is extended beyond the model's duration to hour {hour:g}.</source>
<translation>模拟已超出模型的时长，延长至第 {hour:g} 小时。</translation>
</message>
<message>
<source>The run is too long for a network of this size. Shorten the duration.</source>
<translation>对这一规模的管网，模拟时间过长。请缩短历时。</translation>
</message>
<message>
<source>The run is too long to look between its reporting times. Shorten it to see every step.</source>
<translation>模拟时段过长，无法查看报告时刻之间的时步。缩短时段即可查看每一步。</translation>
</message>
<message>
<source>The same input and seed give the same output.</source>
<translation>相同的输入和种子得到相同的输出。</translation>
</message>
<message>
<source>The same sensors in a period without the burst.</source>
<translation>同一批监测点在没有爆管的时段的读数。</translation>
</message>
<message>
<source>The saving against the number of PRVs</source>
<translation>降压幅度与减压阀数量的关系</translation>
</message>
<message>
<source>The search and the tables take steps of {minutes:g} minutes. Each change is proven at the model's own.</source>
<translation>搜索和结果表采用 {minutes:g} 分钟的步长。每项改动均按模型自身的步长验证。</translation>
</message>
<message>
<source>The search seems to have missed a better junction, {id}. Run the default method.</source>
<translation>搜索似乎漏掉了更优的节点 {id}。请运行默认方法。</translation>
</message>
<message>
<source>The search's budget. More takes longer and finds better designs.</source>
<translation>搜索的计算量。次数越多耗时越长，方案越好。</translation>
</message>
<message>
<source>The sensors cannot narrow the burst down.</source>
<translation>监测点无法缩小爆管范围。</translation>
</message>
<message>
<source>The service pressure must be above the least supply pressure. Correct one of them.</source>
<translation>最小服务水头必须高于最小供水水头。请更正其中之一。</translation>
</message>
<message>
<source>The settings or heads of {names} moved by over {gap:g} m. Check them on site, and their elevations.</source>
<translation>{names} 的设定值或水头变化超过 {gap:g} m。请到现场核实，并检查其高程。</translation>
</message>
<message>
<source>The size of burst to plan for.</source>
<translation>规划所针对的爆管大小。</translation>
</message>
<message>
<source>The sources must meet the design hour alone, so tanks become plain junctions: {names}.</source>
<translation>设计时刻须由水源单独供水，因此水池改为普通节点：{names}。</translation>
</message>
<message>
<source>The standard deviation of a reading. Unset, it is estimated.</source>
<translation>单个读数的标准差。未设置时自动估计。</translation>
</message>
<message>
<source>The static pressure is {measured:.1f} m, where the model has {modelled:.1f} m. It looks like {unit}: state the unit, as in 'static_psi'.</source>
<translation>静压为 {measured:.1f} m，而模型为 {modelled:.1f} m。其单位像是 {unit}：请按“static_psi”的形式注明单位。</translation>
</message>
<message>
<source>The steepest head losses</source>
<translation>水力坡降最大的管段</translation>
</message>
<message>
<source>The supply of customers {names} is unknown: they are over {distance:g} m from any pipe, or pressures are unknown.</source>
<translation>用户 {names} 的供水情况未知：距管段超过 {distance:g} m，或压力未知。</translation>
</message>
<message>
<source>The table of options, times, patterns, curves, controls and further demands.</source>
<translation>含选项、时间、模式、曲线、控制规则和其他用水类别的表。</translation>
</message>
<message>
<source>The test is left out.</source>
<translation>该试验未被使用。</translation>
</message>
<message>
<source>The tests at {names} have no time, and are taken to be at average demand.</source>
<translation>{names} 处的试验没有时间，按平均用水量处理。</translation>
</message>
<message>
<source>The three searches of Liu et al. (2014) are far slower, and may miss.</source>
<translation>刘书明等（2014）的三种搜索算法慢得多，且可能找不到最优解。</translation>
</message>
<message>
<source>The three terms of their scores, each on its own scale</source>
<translation>后果值的三项指标（各用各的比例）</translation>
</message>
<message>
<source>The value of '{name}' is missing or wrong.</source>
<translation>“{name}”的值缺失或有误。</translation>
</message>
<message>
<source>The volume curves of tanks {names} are missing, so they are taken as cylinders.</source>
<translation>缺少水池 {names} 的容积曲线，按圆柱形处理。</translation>
</message>
<message>
<source>The water does not add up: tanks {names} gave or took {volume:,.0f} m³ more than they can hold. Results after they empty or fill are wrong. Check their diameters and volume curves, and join each to the network by a plain pipe.</source>
<translation>水量不平衡：水池 {names} 供出或接纳的水量比其容量多 {volume:,.0f} m³。放空或充满之后的结果有误。请检查其直径和容积曲线，并用普通管段把各水池接入管网。</translation>
</message>
<message>
<source>The weakest</source>
<translation>最弱的节点</translation>
</message>
<message>
<source>The whole network in one GeoPackage. {mark} in its name stands for the network's, and then no file is replaced.</source>
<translation>将整个管网存入一个 GeoPackage。文件名中的 {mark} 代表管网名称，此时不会覆盖任何文件。</translation>
</message>
<message>
<source>The widest pipes</source>
<translation>管径最大的管段</translation>
</message>
<message>
<source>The works, in order</source>
<translation>工程及其顺序</translation>
</message>
<message>
<source>The worst failure is at {names}. Over a repair of {hours:g} hours, {amount} m³ of water would not be delivered: {share:.1%} of a day's demand.</source>
<translation>后果最严重的是管段 {names}。在 {hours:g} 小时的抢修期间，将缺供 {amount} m³ 水，占日用水量的 {share:.1%}。</translation>
</message>
<message>
<source>The worst failure is at {names}: it affects {amount} {unit}.</source>
<translation>最严重的失效位于 {names}：影响 {amount} {unit}。</translation>
</message>
<message>
<source>The worst is segment {segment} (pipes {names}), which loses {flow:.1f} L/s.</source>
<translation>后果最严重的是关阀区 {segment}（管段 {names}），损失水量 {flow:.1f} L/s。</translation>
</message>
<message>
<source>The worst outages</source>
<translation>后果最严重的停水</translation>
</message>
<message>
<source>The worst segments</source>
<translation>后果最严重的关阀区</translation>
</message>
<message>
<source>The zones need a relief of {relief:.1f} m.</source>
<translation>这些分区所需的高差为 {relief:.1f} m。</translation>
</message>
<message>
<source>Their numbers were read in {unit}. If that is wrong, set 'Unit of the diameters'.</source>
<translation>其数值按 {unit} 读取。若不对，请设置“管径的单位”。</translation>
</message>
<message>
<source>There are no demands, so how severe a failure is cannot be told.</source>
<translation>没有需水量，因此无法判断失效的严重程度。</translation>
</message>
<message>
<source>There are only {count} places for a new logger.</source>
<translation>只有 {count} 处可设新的监测点。</translation>
</message>
<message>
<source>There are too few loggers and tests to hold any out, so the model may be worse away from them.</source>
<translation>监测点和试验太少，无法留出检验，因此远离测点处模型可能更差。</translation>
</message>
<message>
<source>There is no demand at this hour, so the score is the length of pipe without water, in km.</source>
<translation>该时刻没有用水量，因此以停水管长 (km) 作为后果值。</translation>
</message>
<message>
<source>There is no demand to size the pipes for. Check the demands and the hour.</source>
<translation>没有可用于确定管径的用水量。请检查节点流量和时刻。</translation>
</message>
<message>
<source>There is no junction to try. Check the hydrants.</source>
<translation>没有可试算的节点。请检查消火栓。</translation>
</message>
<message>
<source>There is no place for a logger. Check the candidates.</source>
<translation>没有可设监测点的位置。请检查候选位置。</translation>
</message>
<message>
<source>There is no pressure deficit at this demand, so no pipe needs upgrading. One begins at a demand factor of {factor:.2f}.</source>
<translation>此用水量下没有压力不足，无需升级任何管段。用水量系数达到 {factor:.2f} 时开始出现不足。</translation>
</message>
<message>
<source>There is no pressure deficit, even at {factor:g} times this demand. No pipe needs upgrading.</source>
<translation>即使达到此用水量的 {factor:g} 倍也没有压力不足。无需升级任何管段。</translation>
</message>
<message>
<source>There is no reference period, so any error in the model is read as a burst. Give readings from before the burst if you have them.</source>
<translation>没有参照时段，模型的任何误差都会被当作爆管。如有爆管前的读数，请一并给出。</translation>
</message>
<message>
<source>There is no reference period, so the loggers' offsets and the model's remaining uncertainty were taken from its calibration. Whatever has changed since is read as a burst.</source>
<translation>没有参照时段，因此监测点的零点偏移和模型的剩余不确定性取自校核结果。此后的任何变化都会被当作爆管。</translation>
</message>
<message>
<source>There is no reservoir, so the tanks are the sources, at their levels: {names}.</source>
<translation>没有水源，因此以水池及其水位作为水源：{names}。</translation>
</message>
<message>
<source>There is no settings table: head loss is {formula}, and there are no controls.</source>
<translation>没有设置表：水头损失公式为 {formula}，且没有控制规则。</translation>
</message>
<message>
<source>These are medians. Pipes that carry little water near no sensor follow their group.</source>
<translation>表中为中位数。远离监测点且流量很小的管段随其分组变化。</translation>
</message>
<message>
<source>These layers are in your QGIS profile, and will not move with the project: {names}.</source>
<translation>这些图层位于您的 QGIS 配置文件夹中，不会随工程移动：{names}。</translation>
</message>
<message>
<source>These lines name what is not in the network, and were left out: {names}.</source>
<translation>以下各行引用了管网中不存在的对象，已略去：{names}。</translation>
</message>
<message>
<source>These nodes have no coordinates and are drawn schematically, which does not change any length: {names}.</source>
<translation>这些节点没有坐标，按示意位置绘制，不影响任何管长：{names}。</translation>
</message>
<message>
<source>These results are temporary, and will be empty when the project is opened again: {names}.</source>
<translation>以下结果是临时图层，重新打开工程后将为空：{names}。</translation>
</message>
<message>
<source>These seem shut, and are shut in the calibrated network: {names}.</source>
<translation>以下管段疑似关闭，在校核后的管网中已设为关闭：{names}。</translation>
</message>
<message>
<source>These shares are estimates from the model, for a day of readings and a reference day.</source>
<translation>这些比例是按一天监测数据和一个参照日由模型得出的估计。</translation>
</message>
<message>
<source>These valves are ambiguous, lying where several pipes meet. Each is assumed to shut the narrowest pipe or the branch: {names}. Move a valve along its pipe to settle it.</source>
<translation>这些阀门位于多条管段的交汇处，归属不明。假定各自控制管径最小的管段或支管：{names}。将阀门沿其管段移开一些即可明确。</translation>
</message>
<message>
<source>They are no plausible years, so those pipes are taken as {age} years old.</source>
<translation>它们不是合理的年份，因此这些管段的管龄取 {age} 年。</translation>
</message>
<message>
<source>They are no unit that is known, so the unit that you chose applies.</source>
<translation>它们不是已知的单位，因此采用您所选的单位。</translation>
</message>
<message>
<source>They bring the rest of it.</source>
<translation>管网的其余部分随之带入。</translation>
</message>
<message>
<source>They cut the loss expected in a year by {gain:.0%}, from {before} to {after} {unit}.</source>
<translation>它们使每年的预期损失减少 {gain:.0%}，由 {before} 降至 {after} {unit}。</translation>
</message>
<message>
<source>They cut the loss from an average failure by {gain:.0%}, from {before} to {after} {unit}.</source>
<translation>它们使平均每次故障的损失减少 {gain:.0%}，由 {before} 降至 {after} {unit}。</translation>
</message>
<message>
<source>They lie above the head that {id} gives them. Check their elevations, and look for a missing pump.</source>
<translation>其高程高于 {id} 所提供的水头。请检查高程，并查看是否缺少水泵。</translation>
</message>
<message>
<source>They were left out.</source>
<translation>它们已被排除。</translation>
</message>
<message>
<source>They were taken as {meaning}.</source>
<translation>它们被视为{meaning}。</translation>
</message>
<message>
<source>This Python has no pip. Add it first: 'python3-pip' with apt, or with the OSGeo4W installer.</source>
<translation>此 Python 没有 pip。请先安装：用 apt 或 OSGeo4W 安装程序安装“python3-pip”。</translation>
</message>
<message>
<source>This QGIS has no numpy. Install it with the installer that QGIS came from.</source>
<translation>此 QGIS 没有 numpy。请用安装 QGIS 的安装程序添加。</translation>
</message>
<message>
<source>This QGIS has {name} {version}, and Mainstay is made for {least} or later. Update QGIS.</source>
<translation>此 QGIS 的 {name} 版本为 {version}，而 Mainstay 需要 {least} 或更高版本。请更新 QGIS。</translation>
</message>
<message>
<source>This layer has no report. Select a result of Mainstay's.</source>
<translation>此图层没有报告。请选择 Mainstay 的结果图层。</translation>
</message>
<message>
<source>This lays the network out anew, with new pipes and stations and without its tanks. To zone a network that is in the ground, use 'Manage pressure'.</source>
<translation>本算法重新规划管网，采用新的管段和站点，且不含水池。对已建管网分区，请使用“压力管理”。</translation>
</message>
<message>
<source>This leak seems to have begun at {time}, and may not be the one meant.</source>
<translation>该漏损似乎始于 {time}，可能不是所指的那一处。</translation>
</message>
<message>
<source>This plan</source>
<translation>本计划</translation>
</message>
<message>
<source>Those found are shut in the new network.</source>
<translation>找到的管段在新管网中设为关闭。</translation>
</message>
<message>
<source>Those pipes are taken to be of middling size.</source>
<translation>这些管段按中等管径处理。</translation>
</message>
<message>
<source>Those pipes were given C = {value:g}. Name their materials in a table of codes, or in the roughness table.</source>
<translation>这些管段取 C = {value:g}。请在代码表或粗糙系数表中给出其材质。</translation>
</message>
<message>
<source>Those readings were used.</source>
<translation>这些数据仍被使用。</translation>
</message>
<message>
<source>Those steps are left out.</source>
<translation>这些时段已略去。</translation>
</message>
<message>
<source>Those that a control sets are left alone.</source>
<translation>由控制规则设定的不作改动。</translation>
</message>
<message>
<source>Threads</source>
<translation>线程数</translation>
</message>
<message>
<source>Through which every limit must hold.</source>
<translation>在此期间所有约束都须满足。</translation>
</message>
<message>
<source>Tick 'Robust', or calibrate with more measurements.</source>
<translation>请勾选“稳健设计”，或用更多测量值校核。</translation>
</message>
<message>
<source>Tier</source>
<translation>供水级别</translation>
</message>
<message>
<source>Time</source>
<translation>时间</translation>
</message>
<message>
<source>Time column</source>
<translation>时间列</translation>
</message>
<message>
<source>Time steps used: {steps}.</source>
<translation>所用时段数：{steps}。</translation>
</message>
<message>
<source>Timeline</source>
<translation>时间线</translation>
</message>
<message>
<source>Times held out</source>
<translation>留出的时刻</translation>
</message>
<message>
<source>Times the threshold</source>
<translation>阈值的倍数</translation>
</message>
<message>
<source>Title</source>
<translation>标题</translation>
</message>
<message>
<source>To apply another design, run again with the same settings and its number as 'Design to apply'.</source>
<translation>如需应用其他方案，请以相同设置再次运行，并在“要应用的方案”中填入其序号。</translation>
</message>
<message>
<source>To install by hand, run this and restart QGIS: {command}</source>
<translation>如需手动安装，请运行以下命令并重启 QGIS：{command}</translation>
</message>
<message>
<source>To leave them out, tick 'Only mains'.</source>
<translation>如需排除，请勾选“仅干管”。</translation>
</message>
<message>
<source>To node</source>
<translation>终点</translation>
</message>
<message>
<source>Today</source>
<translation>现状</translation>
</message>
<message>
<source>Top {percent}%</source>
<translation>前 {percent}%</translation>
</message>
<message>
<source>Total demand</source>
<translation>总用水量</translation>
</message>
<message>
<source>Traditional Chinese</source>
<translation>繁体中文</translation>
</message>
<message>
<source>Try a larger budget, or 'Place valves'.</source>
<translation>请尝试更大的预算，或“布置阀门”。</translation>
</message>
<message>
<source>Turkish</source>
<translation>土耳其文</translation>
</message>
<message>
<source>Turns an EPANET input file into layers and a settings table, in m, mm and L/s.
Hydraulics are kept whole: demand categories, patterns, curves, controls, rules and emitters. The log names what is not carried over. Edit the layers freely; every analysis reads them afresh.</source>
<translation>将 EPANET 输入文件转换为图层和设置表，单位为 m、mm 和 L/s。
水力内容完整保留：用水类别、模式、曲线、控制、规则和射流点。未导入的内容见日志。图层可随意编辑，每次分析都会重新读取。</translation>
</message>
<message>
<source>Two changes, near {names}, explain the readings better than one burst. Raise 'Most leaks' to fit them together.</source>
<translation>{names} 附近的两处变化比一处爆管更能解释监测数据。请提高“最多漏损数”以同时拟合。</translation>
</message>
<message>
<source>Two networks compared</source>
<translation>两个管网的比较</translation>
</message>
<message>
<source>US customary</source>
<translation>美制</translation>
</message>
<message>
<source>US flow units bring feet and inches.</source>
<translation>美制流量单位对应英尺和英寸。</translation>
</message>
<message>
<source>Uncertain by over {gap:.2g} m</source>
<translation>不确定性超过 {gap:.2g} m</translation>
</message>
<message>
<source>Uncertainty of heads</source>
<translation>水头的不确定性</translation>
</message>
<message>
<source>Uncertainty of the head (m)</source>
<translation>水头的不确定性 (m)</translation>
</message>
<message>
<source>Under {pressure} m</source>
<translation>低于 {pressure} m</translation>
</message>
<message>
<source>Unit head loss</source>
<translation>单位水头损失</translation>
</message>
<message>
<source>Unit of demand</source>
<translation>用水量单位</translation>
</message>
<message>
<source>Unit of the diameters</source>
<translation>管径单位</translation>
</message>
<message>
<source>Unit of the elevations</source>
<translation>高程的单位</translation>
</message>
<message>
<source>Unit of the flows</source>
<translation>流量单位</translation>
</message>
<message>
<source>Unit of the readings</source>
<translation>读数的单位</translation>
</message>
<message>
<source>Units of the layers</source>
<translation>图层的单位</translation>
</message>
<message>
<source>Units to show</source>
<translation>显示单位</translation>
</message>
<message>
<source>Unlikely</source>
<translation>不太可能</translation>
</message>
<message>
<source>Unset, 'length_m' or the geometry.</source>
<translation>不设置时，使用“length_m”或几何图形。</translation>
</message>
<message>
<source>Unset, 130 (H-W), 0.1 mm (D-W) or 0.011 (C-M).</source>
<translation>不设置时，取 130 (H-W)、0.1 mm (D-W) 或 0.011 (C-M)。</translation>
</message>
<message>
<source>Unset, 5% of the cost of renewing every pipe for a single year, and 1% a year for more.</source>
<translation>不设置时，单年为全部管道更新费用的 5%，多年为每年 1%。</translation>
</message>
<message>
<source>Unset, a field named 'head_m'.</source>
<translation>未设置时取名为“head_m”的字段。</translation>
</message>
<message>
<source>Unset, a field named 'id', else the feature's number.</source>
<translation>未设置时取名为“id”的字段，否则取要素序号。</translation>
</message>
<message>
<source>Unset, a field named 'pipe', else the nearest pipe.</source>
<translation>不设置时，使用名为“pipe”的字段，否则取最近的管段。</translation>
</message>
<message>
<source>Unset, a field named 'sensor', 'name' or 'id'.</source>
<translation>未设置时取名为“sensor”“name”或“id”的字段。</translation>
</message>
<message>
<source>Unset, a field with a usual name.</source>
<translation>未设置时，使用名称常见的字段。</translation>
</message>
<message>
<source>Unset, a field with one of the usual names.</source>
<translation>不设置时，使用具有常见名称的字段。</translation>
</message>
<message>
<source>Unset, empty diameters stay empty and are reported.</source>
<translation>未设置时，空管径保持为空并予以报告。</translation>
</message>
<message>
<source>Unset, it follows from the network and the readings.</source>
<translation>未设置时根据管网和读数确定。</translation>
</message>
<message>
<source>Unset, that of the latest break.</source>
<translation>不设置时，取最近一次爆管的年份。</translation>
</message>
<message>
<source>Unset, the field that the breaks match best.</source>
<translation>不设置时，使用与爆管记录最匹配的字段。</translation>
</message>
<message>
<source>Unset, the field with words such as abandoned.</source>
<translation>未设置时，使用含有“废弃”等词的字段。</translation>
</message>
<message>
<source>Unset, the model's own.</source>
<translation>未设置时取模型自身的时长。</translation>
</message>
<message>
<source>Unset, the names of the network and the analysis.</source>
<translation>不设置时，使用管网和分析的名称。</translation>
</message>
<message>
<source>Unset, the network's own with 'variant' added.</source>
<translation>不设置时，为管网名称加“方案”。</translation>
</message>
<message>
<source>Unset, the year from which they seem complete.</source>
<translation>不设置时，取记录看起来开始完整的年份。</translation>
</message>
<message>
<source>Unset, there is no limit.</source>
<translation>未设置时不限。</translation>
</message>
<message>
<source>Unset, this year.</source>
<translation>未设置时取今年。</translation>
</message>
<message>
<source>Untick 'Take ends and lengths from the geometry', and correct the fields.</source>
<translation>请取消勾选“从几何获取端点和长度”，并更正字段。</translation>
</message>
<message>
<source>Until</source>
<translation>截止时间</translation>
</message>
<message>
<source>Unusable</source>
<translation>失灵</translation>
</message>
<message>
<source>Unusable valve field</source>
<translation>阀门失灵字段</translation>
</message>
<message>
<source>Upgrade pipes</source>
<translation>管段升级</translation>
</message>
<message>
<source>Upgrades</source>
<translation>升级工程</translation>
</message>
<message>
<source>Upgrades for pressure</source>
<translation>恢复压力的升级工程</translation>
</message>
<message>
<source>Urgent</source>
<translation>急需改造</translation>
</message>
<message>
<source>Urgent: in more than (% of steps)</source>
<translation>急需改造：时段占比超过 (%)</translation>
</message>
<message>
<source>Urgent: in the top (%)</source>
<translation>急需改造：排名居前 (%)</translation>
</message>
<message>
<source>Use Z values as elevations</source>
<translation>以 Z 值作为标高</translation>
</message>
<message>
<source>Use every kind of valve</source>
<translation>使用所有类型的阀门</translation>
</message>
<message>
<source>Use one of: {words}.</source>
<translation>请使用以下之一：{words}。</translation>
</message>
<message>
<source>Used if no place is given.</source>
<translation>未给出位置时使用。</translation>
</message>
<message>
<source>Used only beside a cost of repair.</source>
<translation>仅在给出维修费时使用。</translation>
</message>
<message>
<source>Using hour {hour:g}, the peak of demand ({flow:.1f} L/s).</source>
<translation>采用第 {hour:g} 小时，即最高用水时（{flow:.1f} L/s）。</translation>
</message>
<message>
<source>Usually 30 to 40 m.</source>
<translation>一般取 30 至 40 m。</translation>
</message>
<message>
<source>Value</source>
<translation>值</translation>
</message>
<message>
<source>Value column</source>
<translation>数值列</translation>
</message>
<message>
<source>Value of a m³ not delivered</source>
<translation>每缺供 1 m³ 水的价值</translation>
</message>
<message>
<source>Valve</source>
<translation>阀门</translation>
</message>
<message>
<source>Valve filter</source>
<translation>阀门筛选条件</translation>
</message>
<message>
<source>Valve importance</source>
<translation>阀门重要性</translation>
</message>
<message>
<source>Valve number field</source>
<translation>阀门编号字段</translation>
</message>
<message>
<source>Valve snapping tolerance (m)</source>
<translation>阀门捕捉容差 (m)</translation>
</message>
<message>
<source>Valve type</source>
<translation>阀门类型</translation>
</message>
<message>
<source>Valves</source>
<translation>控制阀</translation>
</message>
<message>
<source>Valves farther than this from any pipe are listed, and not used.</source>
<translation>距管段超过此距离的阀门会被列出，但不予采用。</translation>
</message>
<message>
<source>Valves to maintain first</source>
<translation>应优先维护的阀门</translation>
</message>
<message>
<source>Valves to shut</source>
<translation>应关阀门</translation>
</message>
<message>
<source>Valves to shut: {count}. Without water: {length:,.0f} m of pipe and {dry} junctions.</source>
<translation>应关阀门：{count} 个。停水范围：管长 {length:,.0f} m，节点 {dry} 个。</translation>
</message>
<message>
<source>Valves {names} look like air valves or washouts, which isolate nothing, but were used. Leave them out with the valve filter.</source>
<translation>阀门 {names} 似为排气阀或排泥阀，不起隔离作用，但已被采用。可用阀门筛选条件将其排除。</translation>
</message>
<message>
<source>Velocity</source>
<translation>流速</translation>
</message>
<message>
<source>Velocity (m/s)</source>
<translation>流速 (m/s)</translation>
</message>
<message>
<source>Very high</source>
<translation>很高</translation>
</message>
<message>
<source>Very low</source>
<translation>很低</translation>
</message>
<message>
<source>Very severe</source>
<translation>很严重</translation>
</message>
<message>
<source>Very slight</source>
<translation>很轻微</translation>
</message>
<message>
<source>Vietnamese</source>
<translation>越南文</translation>
</message>
<message>
<source>WNTR cannot be imported: {cause}. Install it and what it needs.</source>
<translation>无法导入 WNTR：{cause}。请安装它及其依赖。</translation>
</message>
<message>
<source>WNTR cannot write this model for EPANET: {cause}. Correct it.</source>
<translation>WNTR 无法为 EPANET 写出此模型：{cause}。请更正。</translation>
</message>
<message>
<source>WNTR has no wheel for this Python, so another system's was adapted. Its EPANET is the same.</source>
<translation>WNTR 没有适用于此 Python 的安装包，因此改用了其他系统的安装包。其中的 EPANET 相同。</translation>
</message>
<message>
<source>WNTR is not installed, and its EPANET library is needed. Install wntr 1.5.0.</source>
<translation>未安装 WNTR，而计算需要其中的 EPANET 库。请安装 wntr 1.5.0。</translation>
</message>
<message>
<source>WNTR refuses the network: {cause}. Run 'Check network' to find what is wrong.</source>
<translation>WNTR 不接受此管网：{cause}。请运行“检查管网”查找问题。</translation>
</message>
<message>
<source>WNTR {version} is too old, and would give wrong files. Install wntr 1.5.0.</source>
<translation>WNTR {version} 太旧，会生成错误的文件。请安装 wntr 1.5.0。</translation>
</message>
<message>
<source>WNTR's EPANET library does not run on this computer: {cause}</source>
<translation>WNTR 的 EPANET 库无法在此计算机上运行：{cause}</translation>
</message>
<message>
<source>WNTR's model cannot hold these controls, and lacks them: {names}. Export an INP file to keep them.</source>
<translation>WNTR 模型无法容纳以下控制，因此缺少它们：{names}。如需保留，请导出 INP 文件。</translation>
</message>
<message>
<source>WNTR, the hydraulic engine, is not installed yet.</source>
<translation>尚未安装水力计算引擎 WNTR。</translation>
</message>
<message>
<source>Wagner's square root</source>
<translation>Wagner 平方根关系</translation>
</message>
<message>
<source>Warn of parts that have no source and go on without them, in place of stopping.</source>
<translation>对没有水源的部分给出警告并略去，而不是中止。</translation>
</message>
<message>
<source>Warning</source>
<translation>警告</translation>
</message>
<message>
<source>Warnings</source>
<translation>警告</translation>
</message>
<message>
<source>Warnings about the input as a whole: {count}. See the log or the report.</source>
<translation>关于输入数据整体的警告：{count} 条。见日志或报告。</translation>
</message>
<message>
<source>Water age after (h)</source>
<translation>实施后的水龄 (h)</translation>
</message>
<message>
<source>Water age before (h)</source>
<translation>实施前的水龄 (h)</translation>
</message>
<message>
<source>Water age is the mean of the last of {days} days, before and after.</source>
<translation>实施前后的水龄均取 {days} 天中最后一天的平均值。</translation>
</message>
<message>
<source>Water lost (m³)</source>
<translation>漏失水量 (m³)</translation>
</message>
<message>
<source>Water not delivered</source>
<translation>缺供水量</translation>
</message>
<message>
<source>Water not delivered (m³)</source>
<translation>缺供水量 (m³)</translation>
</message>
<message>
<source>Water quality, energy and labels are not in WNTR's model. An exported INP file has them.</source>
<translation>WNTR 模型中不含水质、能耗和标注。导出的 INP 文件中含有这些内容。</translation>
</message>
<message>
<source>Water stands still in a closed pipe.</source>
<translation>关闭的管段中水不流动。</translation>
</message>
<message>
<source>Weight</source>
<translation>权重</translation>
</message>
<message>
<source>Weight of age and breaks</source>
<translation>管龄和爆管次数的权重</translation>
</message>
<message>
<source>Western European</source>
<translation>西欧文</translation>
</message>
<message>
<source>Western European, DOS</source>
<translation>西欧文（DOS）</translation>
</message>
<message>
<source>Western European, Mac</source>
<translation>西欧文（Mac）</translation>
</message>
<message>
<source>What a customer needs for full supply.</source>
<translation>用户正常用水所需的压力。</translation>
</message>
<message>
<source>What a junction should give.</source>
<translation>节点应能提供的流量。</translation>
</message>
<message>
<source>What a smaller budget would remove</source>
<translation>较少预算的效果</translation>
</message>
<message>
<source>What another budget would remove</source>
<translation>其他预算的效果</translation>
</message>
<message>
<source>What became of the records</source>
<translation>各条记录的处理情况</translation>
</message>
<message>
<source>What changed</source>
<translation>修改内容</translation>
</message>
<message>
<source>What crews know a valve by. Unset, a field such as 'id', 'name' or 'valve_no'.</source>
<translation>抢修人员使用的阀门编号。不设置则采用 'id'、'name' 或 'valve_no' 等字段。</translation>
</message>
<message>
<source>What differs</source>
<translation>差异</translation>
</message>
<message>
<source>What shares importance among the pipes at a junction.</source>
<translation>在节点处的各管段之间分配重要性的依据。</translation>
</message>
<message>
<source>What the flowing junction and every customer must keep during a fire.</source>
<translation>火灾时出流节点和每个用户须保持的压力。</translation>
</message>
<message>
<source>What the layers' roughness means. Without a settings table it is H-W.</source>
<translation>图层中粗糙系数的含义。没有设置表时为 H-W。</translation>
</message>
<message>
<source>What to do</source>
<translation>下一步</translation>
</message>
<message>
<source>When pumped, the reservoirs' head becomes what the critical junction needs.</source>
<translation>泵站供水时，水源水头取控制点所需的值。</translation>
</message>
<message>
<source>Where there is no field and no DEM. A Z of exactly 0 is no data.</source>
<translation>用于没有标高字段和 DEM 的情况。Z 值恰为 0 时视为无数据。</translation>
</message>
<message>
<source>Where to add link mains</source>
<translation>在何处增设连通管</translation>
</message>
<message>
<source>Where to add valves</source>
<translation>应增设阀门的位置</translation>
</message>
<message>
<source>Where to put loggers</source>
<translation>应设置监测点的位置</translation>
</message>
<message>
<source>Where valves are too few</source>
<translation>阀门过少之处</translation>
</message>
<message>
<source>Which layer holds the isolation valves?</source>
<translation>隔离阀在哪个图层？</translation>
</message>
<message>
<source>Who gains</source>
<translation>受益者</translation>
</message>
<message>
<source>Who is affected</source>
<translation>受影响范围</translation>
</message>
<message>
<source>Who loses</source>
<translation>受损者</translation>
</message>
<message>
<source>Whose layers these are. The log says what was detected.</source>
<translation>图层来自哪个工具。识别结果见日志。</translation>
</message>
<message>
<source>Wider</source>
<translation>管径增大</translation>
</message>
<message>
<source>With 'breaks_yr' and 'lost_m3', or with 'ren_score' and 'fail_score'.</source>
<translation>含“breaks_yr”和“lost_m3”，或含“ren_score”和“fail_score”。</translation>
</message>
<message>
<source>With pipes {names} isolated the network is unbalanced during the repair. Their loss is unknown, and may be severe.</source>
<translation>隔离管段 {names} 后，管网在抢修期间不收敛。其损失未知，且可能很严重。</translation>
</message>
<message>
<source>With pipes {names} isolated the network stays unbalanced after retries. They have no score, and may be severe.</source>
<translation>隔离管段 {names} 后，管网经重试仍不收敛。它们没有评分，后果可能严重。</translation>
</message>
<message>
<source>With the best burst</source>
<translation>最佳爆管方案</translation>
</message>
<message>
<source>With the records from {year} on hidden, the method expected {expected:,.0f} breaks in those years. There were {observed:,}.</source>
<translation>隐去 {year} 年起的记录后，本方法预测这些年爆管 {expected:,.0f} 次。实际为 {observed:,} 次。</translation>
</message>
<message>
<source>With under a day of quiet readings, false alarms may be commoner than stated. Give more.</source>
<translation>平静期读数不足一天，误报可能比所述更多。请提供更多读数。</translation>
</message>
<message>
<source>With {count} breaks on record, the forecast leans on published rates by material, from the USA and Canada. Yours may differ severalfold.</source>
<translation>只有 {count} 条爆管记录，预测依靠美国和加拿大按管材公开的爆管率。您的管网可能相差数倍。</translation>
</message>
<message>
<source>With {count} new loggers, about {after:.0%} of bursts could be placed within {reach:g} m. Without them it is {before:.0%}.</source>
<translation>新增 {count} 个监测点后，约 {after:.0%} 的爆管可定位在 {reach:g} m 内。不新增时为 {before:.0%}。</translation>
</message>
<message>
<source>With {count} zones: {cause}</source>
<translation>分区数为 {count} 时：{cause}</translation>
</message>
<message>
<source>Within the budget</source>
<translation>预算之内</translation>
</message>
<message>
<source>Within {gap:.2g} m, in %</source>
<translation>{gap:.2g} m 以内，%</translation>
</message>
<message>
<source>Without its sources, nothing tells what a second feed would save. Add them to the network.</source>
<translation>没有水源就无法判断第二路供水的效益。请把水源加入管网。</translation>
</message>
<message>
<source>Without water after (hours)</source>
<translation>开始停水的时间（小时）</translation>
</message>
<message>
<source>Words such as open and closed, or yes and no in the sense of its name. Unset, a field named 'closed'.</source>
<translation>开启、关闭等词，或按字段名含义理解的是/否。未设置时，使用名为“closed”的字段。</translation>
</message>
<message>
<source>Words such as operable and broken, or yes and no in the sense of its name. Unset, a field named 'unusable'.</source>
<translation>正常、损坏等词，或按字段名含义理解的是/否。未设置时，使用名为“unusable”的字段。</translation>
</message>
<message>
<source>Works</source>
<translation>工程</translation>
</message>
<message>
<source>Works on {count} pipes, for {cost:,.0f}, remove {share:.1%} of the pressure deficit. Junctions short of pressure fall from {before} to {after}.</source>
<translation>对 {count} 根管段施工，费用 {cost:,.0f}，可消除 {share:.1%} 的压力不足。压力不足的节点从 {before} 个降至 {after} 个。</translation>
</message>
<message>
<source>Would fit as well</source>
<translation>拟合同样好</translation>
</message>
<message>
<source>Write it like 2024-03-31 14:30.</source>
<translation>请写成 2024-03-31 14:30 的形式。</translation>
</message>
<message>
<source>Writes the network as an EPANET input file. Ids that the format cannot hold are changed, and logged.</source>
<translation>将管网写为 EPANET 输入文件。该格式无法容纳的编号会被更改并记入日志。</translation>
</message>
<message>
<source>Year by year</source>
<translation>逐年情况</translation>
</message>
<message>
<source>Year laid</source>
<translation>敷设年份</translation>
</message>
<message>
<source>Year laid field</source>
<translation>敷设年份字段</translation>
</message>
<message>
<source>Year of the plan</source>
<translation>计划年份</translation>
</message>
<message>
<source>Year to count ages to</source>
<translation>管龄计算年份</translation>
</message>
<message>
<source>Years</source>
<translation>年数</translation>
</message>
<message>
<source>Yes or 1 where a pipe stays as it is, at no cost.</source>
<translation>管段保持不变且不计造价时为“是”或 1。</translation>
</message>
<message>
<source>Z values are taken as ground levels in {unit}; a Z of exactly 0 is no data.</source>
<translation>Z 值按地面高程（{unit}）处理；恰为 0 的 Z 值视为无数据。</translation>
</message>
<message>
<source>Zone</source>
<translation>分区</translation>
</message>
<message>
<source>Zone {number}</source>
<translation>{number} 区</translation>
</message>
<message>
<source>Zoned supply design</source>
<translation>分区供水设计</translation>
</message>
<message>
<source>Zones</source>
<translation>分区数</translation>
</message>
<message>
<source>Zones needed for at most {relief:.1f} m of relief in each: {count}. Links across their boundaries: {links}.</source>
<translation>每区高差不超过 {relief:.1f} m 所需的分区数：{count}。跨越边界的管段：{links} 条。</translation>
</message>
<message>
<source>Zones {names} exceed the relief because they took in zones under the least size.</source>
<translation>分区 {names} 因并入了小于最小规模的分区而超过允许高差。</translation>
</message>
<message>
<source>Zones: {count}</source>
<translation>分区数：{count}</translation>
</message>
<message>
<source>Zoning to sizing</source>
<translation>从分区到管径优化</translation>
</message>
<message>
<source>[optional]</source>
<translation>[可选]</translation>
</message>
<message>
<source>a bad one</source>
<translation>无效数据</translation>
</message>
<message>
<source>a dict of {kind} by id, with ids as text</source>
<translation>以文本编号为键、{kind} 为值的字典</translation>
</message>
<message>
<source>a good reading</source>
<translation>有效数据</translation>
</message>
<message>
<source>a line with no length or no geometry was left out.</source>
<translation>已略去没有长度或没有几何的线。</translation>
</message>
<message>
<source>a list of {kind}</source>
<translation>{kind} 的列表</translation>
</message>
<message>
<source>a new network, with stations</source>
<translation>新建管网及泵站</translation>
</message>
<message>
<source>a number from {least:g} to {most:g}</source>
<translation>{least:g} 到 {most:g} 之间的数</translation>
</message>
<message>
<source>a number of {least:g} or more</source>
<translation>不小于 {least:g} 的数</translation>
</message>
<message>
<source>a price of zero or more for each diameter</source>
<translation>每种管径一个不小于零的单价</translation>
</message>
<message>
<source>a stretch within the tolerance shrank to a point, and was left out.</source>
<translation>容差以内的一小段缩为一点，已略去。</translation>
</message>
<message>
<source>a whole number</source>
<translation>整数</translation>
</message>
<message>
<source>abrupt</source>
<translation>突发</translation>
</message>
<message>
<source>added</source>
<translation>新增</translation>
</message>
<message>
<source>after</source>
<translation>之后</translation>
</message>
<message>
<source>all, in a long record</source>
<translation>长期记录中的全部漏点</translation>
</message>
<message>
<source>an end was moved {distance:.3f} m to meet its neighbour.</source>
<translation>一个端点移动了 {distance:.3f} m，与相邻要素相接。</translation>
</message>
<message>
<source>an instance of {kind}</source>
<translation>{kind} 的实例</translation>
</message>
<message>
<source>another tool</source>
<translation>其他工具</translation>
</message>
<message>
<source>before</source>
<translation>之前</translation>
</message>
<message>
<source>booster</source>
<translation>加压泵站</translation>
</message>
<message>
<source>both ends are at one node. Split it or delete it.</source>
<translation>两端位于同一节点。请打断或删除。</translation>
</message>
<message>
<source>breaks a year</source>
<translation>次爆管/年</translation>
</message>
<message>
<source>breaks,bursts,history,rate,material,age</source>
<translation>爆管,漏损,历史,爆管率,管材,管龄</translation>
</message>
<message>
<source>build,snap,split,topology,DEM,demand</source>
<translation>构建,捕捉,打断,拓扑,高程,用水量</translation>
</message>
<message>
<source>burst</source>
<translation>爆管</translation>
</message>
<message>
<source>burst,leak,loggers,pressure,sensors</source>
<translation>爆管,漏损,监测,压力,监测点</translation>
</message>
<message>
<source>by hydraulic load</source>
<translation>按水力负荷</translation>
</message>
<message>
<source>by risk, within a budget</source>
<translation>按风险，在预算内</translation>
</message>
<message>
<source>calibrate,calibration,roughness,loggers,hydrant,closed valve,uncertainty</source>
<translation>校核,率定,粗糙系数,监测点,消火栓,关闭阀门,不确定性</translation>
</message>
<message>
<source>capacity,widen,reline,pressure,growth,budget</source>
<translation>输水能力,扩径,内衬,压力,增长,预算</translation>
</message>
<message>
<source>changed</source>
<translation>已修改</translation>
</message>
<message>
<source>check,validate,topology,islands</source>
<translation>检查,校验,拓扑,孤立区</translation>
</message>
<message>
<source>closed</source>
<translation>关闭</translation>
</message>
<message>
<source>connections</source>
<translation>连接关系</translation>
</message>
<message>
<source>controls</source>
<translation>控制</translation>
</message>
<message>
<source>criticality,segments,valves,outage,consequence</source>
<translation>关键性,关阀区,阀门,停水,失效后果</translation>
</message>
<message>
<source>curves</source>
<translation>曲线</translation>
</message>
<message>
<source>customers</source>
<translation>户</translation>
</message>
<message>
<source>demands</source>
<translation>需水量</translation>
</message>
<message>
<source>diameter</source>
<translation>管径</translation>
</message>
<message>
<source>diameter,design,optimise,NSGA-II,cost</source>
<translation>管径,设计,优化,多目标,造价</translation>
</message>
<message>
<source>diameters</source>
<translation>管径</translation>
</message>
<message>
<source>diameters above zero, from the narrowest to the widest</source>
<translation>从小到大排列且大于零的管径</translation>
</message>
<message>
<source>direct</source>
<translation>直接求得</translation>
</message>
<message>
<source>duplicate id, used {count} times. Give each feature its own id.</source>
<translation>编号重复，共出现 {count} 次。请使每个要素的编号唯一。</translation>
</message>
<message>
<source>economic</source>
<translation>经济</translation>
</message>
<message>
<source>elevations</source>
<translation>高程</translation>
</message>
<message>
<source>estimated</source>
<translation>估算</translation>
</message>
<message>
<source>every diameter anew</source>
<translation>重新确定全部管径</translation>
</message>
<message>
<source>export,inp,model</source>
<translation>导出,模型</translation>
</message>
<message>
<source>field '{field}' is empty, so {size:g} mm was assumed.</source>
<translation>字段“{field}”为空，已取 {size:g} mm。</translation>
</message>
<message>
<source>fire,hydrant,available flow,residual pressure</source>
<translation>消防,消火栓,可用流量,剩余压力</translation>
</message>
<message>
<source>for 100 km a year</source>
<translation>次/百公里·年</translation>
</message>
<message>
<source>from the terrain alone</source>
<translation>仅依据地形</translation>
</message>
<message>
<source>further demands</source>
<translation>附加需水量</translation>
</message>
<message>
<source>growing</source>
<translation>渐增</translation>
</message>
<message>
<source>head in ft</source>
<translation>水头（ft）</translation>
</message>
<message>
<source>head in m</source>
<translation>水头 (m)</translation>
</message>
<message>
<source>hours from the model's start</source>
<translation>自模型起始的小时数</translation>
</message>
<message>
<source>hydrant test</source>
<translation>放水试验</translation>
</message>
<message>
<source>if {names} sticks</source>
<translation>{names} 卡住时</translation>
</message>
<message>
<source>import,inp,model</source>
<translation>导入,模型</translation>
</message>
<message>
<source>in money a year</source>
<translation>（金额/年）</translation>
</message>
<message>
<source>in service</source>
<translation>在役</translation>
</message>
<message>
<source>in the year that their pipe was laid</source>
<translation>发生在其管道敷设当年</translation>
</message>
<message>
<source>install,pip,set-up</source>
<translation>安装,依赖,配置</translation>
</message>
<message>
<source>isolate,valves,outage,customers,crew</source>
<translation>关阀,阀门,停水,用户,抢修</translation>
</message>
<message>
<source>isolation,valves,segments,outage,new</source>
<translation>隔离,阀门,关阀区,停水,新增</translation>
</message>
<message>
<source>it closes on itself, and was split in the middle.</source>
<translation>首尾相接，已在中点打断。</translation>
</message>
<message>
<source>it delivers into pipe {id}. To turn it round, set its field 'reverse' to 1.</source>
<translation>向管段 {id} 出水。如需反向，请将其字段“reverse”设为 1。</translation>
</message>
<message>
<source>it has no elevation of its own, and {level:.1f} m was interpolated along the pipes.</source>
<translation>自身没有标高，已沿管线插值为 {level:.1f} m。</translation>
</message>
<message>
<source>it is 0, among neighbours at {level:.0f} m or more, so its pressure means nothing. Fill in the true level.</source>
<translation>其值为 0，而相邻节点均在 {level:.0f} m 以上，因此其压力没有意义。请填入真实高程。</translation>
</message>
<message>
<source>it is a dead end {distance:.2f} m from pipe {id}. If they should meet, run 'Build network' with a larger tolerance.</source>
<translation>此末端距管段 {id} 仅 {distance:.2f} m。若二者应相接，请以更大的容差运行“构建管网”。</translation>
</message>
<message>
<source>it is not in service, and was left out.</source>
<translation>它已停用，已被排除。</translation>
</message>
<message>
<source>it is not within {distance:g} m of a junction, and was left out. Move it, or draw its pipe.</source>
<translation>{distance:g} m 范围内没有节点，已略去。请移动它，或补画其管段。</translation>
</message>
<message>
<source>it is on no pipe, and was left out.</source>
<translation>不在任何管段上，已略去。</translation>
</message>
<message>
<source>it is {distance:.0f} m from the nearest pipe, which was given its demand.</source>
<translation>距最近的管段 {distance:.0f} m，其用水量已计入该管段。</translation>
</message>
<message>
<source>it lies on top of pipe {id}. Delete it unless both exist.</source>
<translation>与管段 {id} 重叠。若非确有两条，请删除。</translation>
</message>
<message>
<source>it must lie along a pipe, or where exactly two meet, and was left out. Move it.</source>
<translation>必须位于管段沿线或恰有两条管段相接处，已略去。请移动它。</translation>
</message>
<message>
<source>it was joined to junction {id} by a new pipe of {length:.1f} m.</source>
<translation>已通过长 {length:.1f} m 的新管段接至节点 {id}。</translation>
</message>
<message>
<source>it was merged with junction {id}.</source>
<translation>已与节点 {id} 合并。</translation>
</message>
<message>
<source>it was split into its {count} parts.</source>
<translation>已拆分为 {count} 个部分。</translation>
</message>
<message>
<source>it was split where another feature meets it, {distance:.3f} m away.</source>
<translation>已在与相距 {distance:.3f} m 的另一要素相接处打断。</translation>
</message>
<message>
<source>its diameter is 0, so its level never moves, as in a reservoir. Give it its diameter if it has one.</source>
<translation>其直径为 0，因此水位像水源一样始终不变。如有直径，请填写。</translation>
</message>
<message>
<source>its elevation of 0 was taken as empty, since the DEM has {level:.1f} m there.</source>
<translation>其高程 0 被视为空值，因为 DEM 在该处为 {level:.1f} m。</translation>
</message>
<message>
<source>its id is used twice, so it became {id}.</source>
<translation>编号重复，已改为 {id}。</translation>
</message>
<message>
<source>its length of {stated:,.0f} m was used, but it is drawn {drawn:,.0f} m long.</source>
<translation>采用了其长度 {stated:,.0f} m，但图上长度为 {drawn:,.0f} m。</translation>
</message>
<message>
<source>keep</source>
<translation>保留</translation>
</message>
<message>
<source>leaks,record,history,events,loggers,timeline</source>
<translation>漏损,记录,历史,事件,监测点,时间线</translation>
</message>
<message>
<source>length</source>
<translation>管长</translation>
</message>
<message>
<source>lengths</source>
<translation>长度</translation>
</message>
<message>
<source>logger</source>
<translation>监测点</translation>
</message>
<message>
<source>loggers,sensors,placement,hydrants,burst</source>
<translation>监测点,传感器,布置,消火栓,爆管</translation>
</message>
<message>
<source>loop,link,second feed,resilience,outage,new,budget</source>
<translation>成环,连通管,第二路供水,韧性,停水,新建,预算</translation>
</message>
<message>
<source>low</source>
<translation>低负荷</translation>
</message>
<message>
<source>low pressure</source>
<translation>低压</translation>
</message>
<message>
<source>m of pipe</source>
<translation>m 管道</translation>
</message>
<message>
<source>matching no pipe</source>
<translation>无对应管段</translation>
</message>
<message>
<source>m³ a year</source>
<translation>m³/年</translation>
</message>
<message>
<source>no</source>
<translation>否</translation>
</message>
<message>
<source>no node lies at its end, and field '{field}' is empty. Snap it to a node, add one, or run 'Build network'.</source>
<translation>端点处没有节点，且字段“{field}”为空。请捕捉到节点、添加节点，或运行“构建管网”。</translation>
</message>
<message>
<source>no others</source>
<translation>无其他阀门</translation>
</message>
<message>
<source>no water</source>
<translation>停水</translation>
</message>
<message>
<source>nodes {names} lie at the same end. Name one in field '{field}'.</source>
<translation>节点 {names} 位于同一端点。请在字段“{field}”中指明其一。</translation>
</message>
<message>
<source>normal</source>
<translation>正常</translation>
</message>
<message>
<source>now</source>
<translation>立即</translation>
</message>
<message>
<source>older than their pipe</source>
<translation>早于管段敷设</translation>
</message>
<message>
<source>on pipes out of service or without a length</source>
<translation>位于停用或没有长度的管道上</translation>
</message>
<message>
<source>one of {names}</source>
<translation>{names} 之一</translation>
</message>
<message>
<source>one value for each pipe</source>
<translation>每条管段一个值</translation>
</message>
<message>
<source>one, at a known time</source>
<translation>单处，时间已知</translation>
</message>
<message>
<source>open</source>
<translation>开启</translation>
</message>
<message>
<source>out of service</source>
<translation>停用</translation>
</message>
<message>
<source>outside the years used</source>
<translation>不在所用年份内</translation>
</message>
<message>
<source>overloaded</source>
<translation>超负荷</translation>
</message>
<message>
<source>partly without water</source>
<translation>部分停水</translation>
</message>
<message>
<source>patterns</source>
<translation>模式</translation>
</message>
<message>
<source>pressure in MPa</source>
<translation>压力（MPa）</translation>
</message>
<message>
<source>pressure in bar</source>
<translation>压力 (bar)</translation>
</message>
<message>
<source>pressure in ft</source>
<translation>压力（ft）</translation>
</message>
<message>
<source>pressure in kPa</source>
<translation>压力 (kPa)</translation>
</message>
<message>
<source>pressure in m</source>
<translation>压力 (m)</translation>
</message>
<message>
<source>pressure in psi</source>
<translation>压力 (psi)</translation>
</message>
<message>
<source>pressure is {pressure:.1f} m at hour {hour:g}. Check its elevation, and the diameters and heads upstream.</source>
<translation>第 {hour:g} 小时的压力为 {pressure:.1f} m。请检查其标高及上游的管径和水头。</translation>
</message>
<message>
<source>pressure,flow,velocity,hydraulics</source>
<translation>压力,流量,流速,水力</translation>
</message>
<message>
<source>print,layout,PDF,map</source>
<translation>打印,布局,出图,地图</translation>
</message>
<message>
<source>pumps, valves and controls</source>
<translation>水泵、阀门和控制</translation>
</message>
<message>
<source>reline</source>
<translation>内衬</translation>
</message>
<message>
<source>removed</source>
<translation>已删除</translation>
</message>
<message>
<source>renewal,rehabilitation,PageRank,priority</source>
<translation>改造,更新,排序,优先级</translation>
</message>
<message>
<source>repeating a break of the same day</source>
<translation>与同日记录重复</translation>
</message>
<message>
<source>reservoirs and tanks</source>
<translation>水库和水池</translation>
</message>
<message>
<source>reset</source>
<translation>重设</translation>
</message>
<message>
<source>risk,budget,priority,age,breaks,programme,years</source>
<translation>风险,预算,优先级,管龄,爆管,计划,年度</translation>
</message>
<message>
<source>roughness</source>
<translation>粗糙系数</translation>
</message>
<message>
<source>rules</source>
<translation>规则</translation>
</message>
<message>
<source>run</source>
<translation>模拟</translation>
</message>
<message>
<source>same</source>
<translation>相同</translation>
</message>
<message>
<source>scenario,variant,what if,compare,difference</source>
<translation>情景,方案,假设,比较,差异</translation>
</message>
<message>
<source>scenario,variant,what if,copy,edit</source>
<translation>情景,方案,假设,复制,编辑</translation>
</message>
<message>
<source>seconds</source>
<translation>秒</translation>
</message>
<message>
<source>split</source>
<translation>已打断</translation>
</message>
<message>
<source>spreadsheet dates</source>
<translation>电子表格日期</translation>
</message>
<message>
<source>sudden</source>
<translation>突发</translation>
</message>
<message>
<source>the level must lie between the lowest and the highest. Correct it.</source>
<translation>水位必须介于最低和最高水位之间。请更正。</translation>
</message>
<message>
<source>the line ends at {drawn}, but field '{field}' says {named}, which was used.</source>
<translation>该线止于 {drawn}，但字段“{field}”为 {named}，已采用后者。</translation>
</message>
<message>
<source>the line ends {gap:.0f} m from {named}, which field '{field}' names and which was used.</source>
<translation>该线的端点距 {named} {gap:.0f} m；字段“{field}”指定了该节点，已采用。</translation>
</message>
<message>
<source>the line is in separate parts. Run 'Build network' to split it.</source>
<translation>该线由互不相连的几部分组成。请运行“构建管网”将其拆分。</translation>
</message>
<message>
<source>the pump has neither a curve nor a power. Give it one.</source>
<translation>水泵既没有曲线也没有功率。请给出其一。</translation>
</message>
<message>
<source>the value is empty. Fill it in.</source>
<translation>值为空。请填写。</translation>
</message>
<message>
<source>the value is negative. Correct it.</source>
<translation>值为负。请更正。</translation>
</message>
<message>
<source>there is no node '{name}'. Add it, or the layer that holds it, or correct the name.</source>
<translation>没有节点“{name}”。请添加该节点或其所在图层，或更正名称。</translation>
</message>
<message>
<source>these values were assumed: {values}.</source>
<translation>已假定以下数值：{values}。</translation>
</message>
<message>
<source>this valve may not touch a reservoir or a tank. Put a short pipe between them.</source>
<translation>此类阀门不能直接与水源或水池相连。请在其间加一段短管。</translation>
</message>
<message>
<source>those too narrow for the demand</source>
<translation>管径不足的管段</translation>
</message>
<message>
<source>time since 1970 in {unit}, in UTC</source>
<translation>自 1970 年起的时间（{unit}，UTC）</translation>
</message>
<message>
<source>unbalanced</source>
<translation>不收敛</translation>
</message>
<message>
<source>unknown</source>
<translation>未知</translation>
</message>
<message>
<source>unusable</source>
<translation>不可用</translation>
</message>
<message>
<source>usable</source>
<translation>可用</translation>
</message>
<message>
<source>used</source>
<translation>已采用</translation>
</message>
<message>
<source>what is open or closed</source>
<translation>开闭状态</translation>
</message>
<message>
<source>widen</source>
<translation>扩径</translation>
</message>
<message>
<source>without a date</source>
<translation>无日期</translation>
</message>
<message>
<source>yes</source>
<translation>是</translation>
</message>
<message>
<source>yuan</source>
<translation>元</translation>
</message>
<message>
<source>zones,booster,PRV,design,energy</source>
<translation>分区,加压泵站,减压阀,设计,能耗</translation>
</message>
<message>
<source>zones,terrain,relief,hills</source>
<translation>分区,地形,高差,山地</translation>
</message>
<message>
<source>{count:,} of {total:,} junctions have no 'elev_m', so only connectivity can be analysed. Build the network with an elevation field, Z values or a DEM.</source>
<translation>{total:,} 个节点中有 {count:,} 个没有“elev_m”，因此只能分析连通性。请用高程字段、Z 值或 DEM 构建管网。</translation>
</message>
<message>
<source>{count} breaks from {first} to {last} were used.</source>
<translation>采用了 {first} 至 {last} 年的 {count} 条爆管记录。</translation>
</message>
<message>
<source>{count} junctions with customers are left on a single feed: {names}.</source>
<translation>{count} 个用水节点变为单路供水：{names}。</translation>
</message>
<message>
<source>{count} links were rejected, since they would lower pressures or drain a tank.</source>
<translation>{count} 条连通管因会降低压力或放空水池而被否决。</translation>
</message>
<message>
<source>{count} new mains, {length:,.0f} m in all, cost {cost:,.0f}.</source>
<translation>{count} 条新干管，共 {length:,.0f} m，造价 {cost:,.0f}。</translation>
</message>
<message>
<source>{count} new valves cut what an average failure shuts off by {gain:.0%}, from {before} to {after} {unit}.</source>
<translation>新增 {count} 个阀门可使平均每次失效的停水量减少 {gain:.0%}，从 {before} 降至 {after} {unit}。</translation>
</message>
<message>
<source>{count} pipes ({km:.2f} km) fit the budget of {budget:,.0f}, at a cost of {cost:,.0f}.</source>
<translation>预算 {budget:,.0f} 之内可改造 {count} 条管段（{km:.2f} km），费用 {cost:,.0f}。</translation>
</message>
<message>
<source>{count} pipes have no plausible year, and are taken to be older than the records.</source>
<translation>{count} 根管段没有可信的年份，视为早于记录起点敷设。</translation>
</message>
<message>
<source>{count} pipes have no roughness, and were given C = {value:g}. Choose a roughness or material field.</source>
<translation>{count} 条管段没有粗糙系数，已取 C = {value:g}。请选择粗糙系数或材质字段。</translation>
</message>
<message>
<source>{count} pipes that are not in service were left out.</source>
<translation>已排除 {count} 条停用的管段。</translation>
</message>
<message>
<source>{count} segments that are unlikely to drain a tank were estimated from one hour, and may lose more. At most {volume:,.0f} m³ passes through any of them. Tick 'Run every segment' to be sure.</source>
<translation>{count} 个不大可能放空水池的关阀区按单一时刻估算，实际损失可能更大。其中任何一个的过水量至多为 {volume:,.0f} m³。如需确认，请勾选“模拟每个关阀区”。</translation>
</message>
<message>
<source>{count} works were left out, since they leave customers newly short at other hours.</source>
<translation>有 {count} 项工程因使用户在其他时段新出现压力不足而未被采用。</translation>
</message>
<message>
<source>{feature} needs EPANET 2.3, and Mainstay solves with 2.2. Remove it or model it another way.</source>
<translation>{feature} 需要 EPANET 2.3，而 Mainstay 使用 2.2 求解。请删除，或用其他方式建模。</translation>
</message>
<message>
<source>{file} covers {days:.1f} days, and needs two more than the quiet period. Shorten that, or use 'Locate burst'.</source>
<translation>{file} 涵盖 {days:.1f} 天，而至少需要比平稳期多两天。请缩短平稳期，或使用“爆管定位”。</translation>
</message>
<message>
<source>{file} does not cover a reference period, so the meters are compared with the model's demand.</source>
<translation>{file} 未涵盖参照时段，因此将流量计与模型用水量比较。</translation>
</message>
<message>
<source>{file} has more than the limit of {limit:,} different times. Shorten it, or average it.</source>
<translation>{file} 的不同时刻数超过上限 {limit:,}。请缩短或取平均。</translation>
</message>
<message>
<source>{file} has more than the limit of {limit} sensors. Remove some.</source>
<translation>{file} 的监测点超过 {limit} 个的上限。请删减。</translation>
</message>
<message>
<source>{file} has no column of readings. Check its separators.</source>
<translation>{file} 没有读数列。请检查分隔符。</translation>
</message>
<message>
<source>{file} has no dates, so give the burst time in hours from the model's start.</source>
<translation>{file} 没有日期，请以自模型起始的小时数给出爆管时间。</translation>
</message>
<message>
<source>{file} has no junctions, reservoirs or tanks. Choose an EPANET input file (.inp).</source>
<translation>{file} 没有节点、水源或水池。请选择 EPANET 输入文件 (.inp)。</translation>
</message>
<message>
<source>{file} has no rows of data under a header. Check the file.</source>
<translation>{file} 的表头之下没有数据行。请检查文件。</translation>
</message>
<message>
<source>{file} has no times, so it is taken as a snapshot at the peak, hour {hour:g}. Set the hour if that is wrong.</source>
<translation>{file} 没有时间，按最高用水时（第 {hour:g} 小时）的单次读数处理。如有误，请设置时刻。</translation>
</message>
<message>
<source>{file} has no values at the times of the readings. Check its time column.</source>
<translation>{file} 在监测数据的各时刻都没有数值。请检查其时间列。</translation>
</message>
<message>
<source>{file} has several columns named {names}. Rename or remove them.</source>
<translation>{file} 有多列名为 {names}。请重命名或删除。</translation>
</message>
<message>
<source>{file} has several readings a sensor but no times. Add a column named 'time'.</source>
<translation>{file} 中每个监测点有多个读数，但没有时间。请添加名为“time”的列。</translation>
</message>
<message>
<source>{file} has several sheets; '{sheet}' was read.</source>
<translation>{file} 有多个工作表，已读取“{sheet}”。</translation>
</message>
<message>
<source>{file} has too few readings in its first {days} days to adjust the model to. Lengthen the quiet period.</source>
<translation>{file} 最初 {days} 天的数据太少，无法校正模型。请延长平稳期。</translation>
</message>
<message>
<source>{file} holds text that a spreadsheet would run as a formula: {values}. Save it as xlsx, which keeps it as text.</source>
<translation>{file} 含有会被电子表格当作公式运行的文本：{values}。请保存为 xlsx，以保持其为文本。</translation>
</message>
<message>
<source>{file} is also an input, and would be overwritten. Choose another file.</source>
<translation>{file} 同时也是输入，会被覆盖。请另选文件。</translation>
</message>
<message>
<source>{file} is an old or protected workbook. Save it as xlsx or CSV.</source>
<translation>{file} 是旧版或受保护的工作簿。请另存为 xlsx 或 CSV。</translation>
</message>
<message>
<source>{file} is incomplete, and could not be removed.</source>
<translation>{file} 不完整，且无法删除。</translation>
</message>
<message>
<source>{file} is larger than the limit of {size} MB.</source>
<translation>{file} 超过 {size} MB 的上限。</translation>
</message>
<message>
<source>{file} is long, so other leaks in it were followed too. The burst was placed from the days between {earlier} and {later}.</source>
<translation>{file} 较长，因此同时跟踪了其中的其他漏损。爆管位置由 {earlier} 至 {later} 之间各天的数据得出。</translation>
</message>
<message>
<source>{file} is long, so the day before the burst and the day after were used.</source>
<translation>{file} 较长，因此只使用爆管前后各一天的数据。</translation>
</message>
<message>
<source>{file} is not a readable xlsx workbook. Save it again, or as CSV.</source>
<translation>{file} 不是可读取的 xlsx 工作簿。请重新保存，或另存为 CSV。</translation>
</message>
<message>
<source>{file} is not clean UTF-8 and was read as {codec}. If names look wrong, set 'Encoding' or save it as UTF-8.</source>
<translation>{file} 不是规范的 UTF-8，已按 {codec} 读取。若名称显示异常，请设置“编码”或另存为 UTF-8。</translation>
</message>
<message>
<source>{file} must end in .pdf or .png.</source>
<translation>{file} 的扩展名必须是 .pdf 或 .png。</translation>
</message>
<message>
<source>{file} only numbers its rows. They are taken as {minutes:g} minutes apart, from the model's start.</source>
<translation>{file} 的各行只有序号。按自模型起始、间隔 {minutes:g} 分钟处理。</translation>
</message>
<message>
<source>{file} passes the limit of {limit:,} cells. Shorten it.</source>
<translation>{file} 超过 {limit:,} 个单元格的上限。请删减。</translation>
</message>
<message>
<source>{file} passes the limit of {limit:,} days. Shorten it, or check the time column.</source>
<translation>{file} 超过 {limit:,} 天的上限。请缩短，或检查时间列。</translation>
</message>
<message>
<source>{file} passes the limit of {limit:,} times by sensors. Shorten it, or put its sensors on the same times.</source>
<translation>{file} 的时刻数与监测点数之积超过上限 {limit:,}。请缩短，或使各监测点采用相同的时刻。</translation>
</message>
<message>
<source>{file} passes the limit of {limit} tests. Remove some.</source>
<translation>{file} 超过 {limit} 次试验的上限。请删减。</translation>
</message>
<message>
<source>{file} states its units, and was read in them: {units}.</source>
<translation>{file} 注明了单位，已按其读取：{units}。</translation>
</message>
<message>
<source>{file}, column '{field}'</source>
<translation>{file}，列“{field}”</translation>
</message>
<message>
<source>{file}, column '{field}' is ambiguous: its header says '{one}', and its row of units '{other}'. Correct one.</source>
<translation>{file}，列“{field}”存在歧义：表头为“{one}”，单位行为“{other}”。请更正其一。</translation>
</message>
<message>
<source>{file}, column '{field}': the unit '{unit}' is not known here. {remedy}</source>
<translation>{file}，列“{field}”：此处无法识别单位“{unit}”。{remedy}</translation>
</message>
<message>
<source>{file}, column '{field}': {count} rows of quality {values} were taken as gaps.</source>
<translation>{file}，列“{field}”：质量为 {values} 的 {count} 行被视为缺测。</translation>
</message>
<message>
<source>{file}, column '{field}': {count} values such as '{value}' are not readings and were taken as gaps.</source>
<translation>{file}，“{field}”列：有 {count} 个值（如“{value}”）不是读数，按缺测处理。</translation>
</message>
<message>
<source>{file}, line {line}</source>
<translation>{file}，第 {line} 行</translation>
</message>
<message>
<source>{file}, line {line}, column '{field}': cannot use '{value}'. {remedy}</source>
<translation>{file}，第 {line} 行，“{field}”列：无法使用“{value}”。{remedy}</translation>
</message>
<message>
<source>{file}, line {line}: more values than column names. Check the separators and the decimal mark.</source>
<translation>{file}，第 {line} 行：值的个数多于列名。请检查分隔符和小数点。</translation>
</message>
<message>
<source>{file}, line {line}: {message}</source>
<translation>{file}，第 {line} 行：{message}</translation>
</message>
<message>
<source>{file}: '{name}' is ambiguous: a link and a tank have that id. Add its unit, as in '{name} (m)'.</source>
<translation>{file}：“{name}”有歧义：连接段和水池都有此编号。请加上单位，如“{name} (m)”。</translation>
</message>
<message>
<source>{file}: column '{field}' was read as {unit}.</source>
<translation>{file}：“{field}”列按{unit}读取。</translation>
</message>
<message>
<source>{file}: lines {lines} give different readings for the same time, and were averaged.</source>
<translation>{file}：第 {lines} 行对同一时间给出了不同的读数，已取平均。</translation>
</message>
<message>
<source>{file}: lines {lines} hold titles or notes and were skipped.</source>
<translation>{file}：第 {lines} 行为标题或备注，已跳过。</translation>
</message>
<message>
<source>{file}: meters {names} are not links or tanks of the network, and were left out.</source>
<translation>{file}：流量计 {names} 不是管网的连接段或水池，已略去。</translation>
</message>
<message>
<source>{file}: no meter ({names}) is named after a link or a tank. Rename them, or give a meter layer.</source>
<translation>{file}：没有流量计（{names}）以连接段或水池命名。请重命名，或提供流量计图层。</translation>
</message>
<message>
<source>{file}: no sensor ({names}) is named after a junction. Rename them, or give a sensor layer.</source>
<translation>{file}：没有以节点编号命名的监测点（{names}）。请重命名，或给出监测点图层。</translation>
</message>
<message>
<source>{file}: read as {unit}, the readings are {gap:.0f} m from the model. They look like {other}. Set the unit of the readings.</source>
<translation>{file}：按{unit}读取时，读数与模型相差 {gap:.0f} m。它们看起来是{other}。请设置读数的单位。</translation>
</message>
<message>
<source>{file}: readings of {names} whose unit is that of something else were left out.</source>
<translation>{file}：{names} 中单位属于其他物理量的读数已略去。</translation>
</message>
<message>
<source>{file}: readings stuck at one value were taken as gaps: {names}.</source>
<translation>{file}：卡在同一数值的读数被视为缺测：{names}。</translation>
</message>
<message>
<source>{file}: sensors are named in column '{name}', and their readings are in '{value}'.</source>
<translation>{file}：监测点名称在“{name}”列，数据在“{value}”列。</translation>
</message>
<message>
<source>{file}: sensors {names} are flat-lined, and were left out.</source>
<translation>{file}：监测点 {names} 的读数恒定不变，已略去。</translation>
</message>
<message>
<source>{file}: sensors {names} are over {gap:g} m from the model. They were used: check their unit, height and junction.</source>
<translation>{file}：监测点 {names} 与模型相差超过 {gap:g} m。它们已被采用：请核对其单位、高度和所在节点。</translation>
</message>
<message>
<source>{file}: sensors {names} drop to exactly 0 at times; those readings were taken as gaps.</source>
<translation>{file}：监测点 {names} 有时恰为 0，这些读数按缺测处理。</translation>
</message>
<message>
<source>{file}: sensors {names} have no readings, or are cut off in the model, and were left out.</source>
<translation>{file}：监测点 {names} 没有读数，或在模型中断水，已略去。</translation>
</message>
<message>
<source>{file}: the date is ambiguous, and was read with the day first. The times of day are not affected.</source>
<translation>{file}：日期有歧义，已按日在前读取。不影响一天内的时刻。</translation>
</message>
<message>
<source>{file}: the levels of tank {id} do not fit between its floor and its top, {top:g} m. Give them in metres above the floor, or state their unit.</source>
<translation>{file}：水池 {id} 的水位不在池底与池顶（{top:g} m）之间。请以池底以上的米数给出，或注明单位。</translation>
</message>
<message>
<source>{file}: the model's hour 0 is {time}.</source>
<translation>{file}：模型的第 0 小时为 {time}。</translation>
</message>
<message>
<source>{file}: the sensors all read about {gap:+.0f} m from the model, so the model is at fault. Check its sources' heads and its pumps.</source>
<translation>{file}：各传感器都与模型相差约 {gap:+.0f} m，因此问题在模型。请检查其水源水头和水泵。</translation>
</message>
<message>
<source>{file}: the time zone was ignored, and the times as written are taken to be on the model's clock.</source>
<translation>{file}：已忽略时区，所写的时间按模型时钟处理。</translation>
</message>
<message>
<source>{file}: unknown sensors {names} are not junctions of the network and were left out. Rename them, or give a sensor layer.</source>
<translation>{file}：未知的监测点 {names} 不是管网的节点，已略去。请重命名，或给出监测点图层。</translation>
</message>
<message>
<source>{file}: {count} wild readings were taken as gaps: {values}.</source>
<translation>{file}：{count} 个异常值被视为缺测：{values}。</translation>
</message>
<message>
<source>{flow:.3f} L/s of demand was allocated, as a constant flow.</source>
<translation>已分配 {flow:.3f} L/s 的用水量，流量恒定。</translation>
</message>
<message>
<source>{gained:,} junctions gain their fire flow, and {lost:,} lose it.</source>
<translation>{gained:,} 个节点达到消防流量，{lost:,} 个不再达到。</translation>
</message>
<message>
<source>{hour:g} hours is outside the limit of 0 to {limit}. Shorten the run.</source>
<translation>{hour:g} 小时超出 0 至 {limit} 的范围。请缩短模拟时长。</translation>
</message>
<message>
<source>{id} has {field} {value}, which must be above zero. Correct it.</source>
<translation>{id} 的{field}为 {value}，必须大于零。请更正。</translation>
</message>
<message>
<source>{id} starts and ends at the same node. Correct one end.</source>
<translation>{id} 的起点和终点是同一节点。请更正其中一端。</translation>
</message>
<message>
<source>{names} and {count} more</source>
<translation>{names} 及另外 {count} 个</translation>
</message>
<message>
<source>{names} is not among {known}. Correct the name.</source>
<translation>{names} 不在 {known} 之中。请更正名称。</translation>
</message>
<message>
<source>{name} calibrated</source>
<translation>{name}（已校核）</translation>
</message>
<message>
<source>{name} designed</source>
<translation>{name} 设计方案</translation>
</message>
<message>
<source>{name} variant</source>
<translation>{name} 方案</translation>
</message>
<message>
<source>{name}, fails</source>
<translation>{name}，不合格</translation>
</message>
<message>
<source>{option} cannot be {value}. Give {wanted}.</source>
<translation>{option} 不能是 {value}。请提供{wanted}。</translation>
</message>
<message>
<source>{passed:,} of {count:,} junctions give their fire flow with {pressure:g} m left everywhere, and {failed:,} do not.</source>
<translation>{count:,} 个节点中，{passed:,} 个在各处保持 {pressure:g} m 时能提供消防流量，{failed:,} 个不能。</translation>
</message>
<message>
<source>{scored} of {count} pipes were scored, in {segments} segments, at hour {hour:g}.</source>
<translation>第 {hour:g} 小时，{count} 条管段中有 {scored} 条得到评分，分属 {segments} 个关阀区。</translation>
</message>
<message>
<source>{share:.0%} of the ids in field '{field}' of the breaks match field '{key}' of the pipes.</source>
<translation>爆管记录字段“{field}”中 {share:.0%} 的编号与管道字段“{key}”匹配。</translation>
</message>
<message>
<source>{steps} steps of this network pass the limit of {limit:,} results. Shorten the duration or lengthen the report step.</source>
<translation>此管网的 {steps} 个时段超过 {limit:,} 个结果值的上限。请缩短模拟时长或加大报告步长。</translation>
</message>
<message>
<source>{tiny} of the {count} zones have {size} junctions or fewer. A least size of {least} would join them to their neighbours, where they have any.</source>
<translation>{count} 个分区中有 {tiny} 个的节点数不超过 {size}。将最少节点数设为 {least} 可把它们并入相邻分区（如有）。</translation>
</message>
<message>
<source>{value:g} is implausible. Check it.</source>
<translation>{value:g} 不合理。请核对。</translation>
</message>
<message>
<source>{value:g} must be above zero. Correct it.</source>
<translation>{value:g} 必须大于零。请更正。</translation>
</message>
<message>
<source>{wanted} zones were wanted, but the network's separate parts, its ground or the least size allow {count}.</source>
<translation>要求 {wanted} 个分区，但受管网连通性、地形或最小规模所限，只能得到 {count} 个。</translation>
</message>
<message>
<source>{where} was read as: {reading}.</source>
<translation>{where}被读作：{reading}。</translation>
</message>
<message>
<source>{where}: these values, in {count} rows, are not known: {values}. {outcome}</source>
<translation>{where}：{count} 行中的这些值无法识别：{values}。{outcome}</translation>
</message>
<message>
<source>… and {count} more like it. 'Check network' maps them all.</source>
<translation>……另有 {count} 个同类问题。“检查管网”可在地图上全部标出。</translation>
</message>
</context>
</TS>
